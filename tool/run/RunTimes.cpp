#include "run/RunTimes.h"

#include <algorithm>
#include <cmath>
#include <csignal>

namespace yf::run {
namespace {

/// A candidate hangs if it takes this many times what its example should, and this much more,
/// which is for a coarse clock.
constexpr double hangFactor = 10, spareSeconds = 0.1;
/// Candidates come likeliest first, so later ones are worth less time. The limit of an input halves
/// after each so many of its own hangs, or of those of all inputs, down to the least.
constexpr unsigned hangsPerHalving = 4, allHangsPerHalving = 8;
constexpr double leastFactor = 3, leastSpareSeconds = 0.02;

} // namespace

void RunTimes::note(uint64_t input, const ProcessResult &result) {
  // The limit on memory ends a run with SIGKILL.
  if (result.ranAway() || (result.end == ProcessResult::End::Signalled && result.status == SIGKILL))
    runaways.insert(input);
  else if (result.crashed())
    firstCrash = firstCrash.value_or(result.cpuSeconds);
  else
    slowest = std::max(slowest.value_or(0), result.cpuSeconds);
  if (result.succeeded()) {
    successes[input] = result.cpuSeconds;
    median.reset();
  }
}

double RunTimes::medianTime() {
  if (!median) {
    std::vector<double> times;
    for (const auto &entry : successes)
      times.push_back(entry.second);
    const auto middle = times.begin() + ptrdiff_t(times.size() / 2);
    std::nth_element(times.begin(), middle, times.end());
    median = *middle;
  }
  return *median;
}

double RunTimes::limitFor(uint64_t input, bool getsFullTime) {
  const double limit = firstLimitFor(input, getsFullTime);
  const auto count = hangs.find(input);
  const unsigned halvings = std::max(count == hangs.end() ? 0 : count->second / hangsPerHalving,
                                     hangCount / allHangsPerHalving);
  if (getsFullTime || halvings == 0 || !slowest)
    return limit;
  const auto own = successes.find(input);
  const double least =
      leastSpareSeconds + leastFactor * (own != successes.end() ? own->second : *slowest);
  return std::max(std::ldexp(limit, -int(halvings)), std::min(least, limit));
}

double RunTimes::firstLimitFor(uint64_t input, bool getsFullTime) {
  // Once one run has hung, another that is slow most likely hangs too.
  if (getsFullTime && runaways.empty())
    return 0;
  const std::optional<double> longest = slowest ? slowest : firstCrash;
  if (!longest)
    return getsFullTime ? hangFactor * spareSeconds : 0;
  if (const auto own = successes.find(input); own != successes.end())
    return spareSeconds + hangFactor * own->second + *longest;
  // Most candidates will hang there too, so a long wait would be paid again and again.
  if (runaways.count(input))
    return spareSeconds + hangFactor * (successes.empty() ? *longest : medianTime()) + *longest;
  // A run that gave up early says little about the time that its input needs.
  return (runaways.empty() ? 3 : 1) * spareSeconds + hangFactor * *longest;
}

} // namespace yf::run
