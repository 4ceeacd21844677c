#include "inputs/Budget.h"

#include <algorithm>

namespace yf::inputs {
namespace {

/// Below this, whether a check is finished would depend on the machine's load.
constexpr double leastSeconds = 4;

/// A quarter of the run so far, or one build and one run of each example if that is more.
double shareOf(const Job &job) {
  double floor = 0;
  for (const auto &[phase, seconds] : job.phaseSeconds())
    floor += phase == "build" ? seconds / job.costs.builds : phase == "trace" ? seconds : 0;
  return std::min(std::max({leastSeconds, floor, job.secondsSpent() / 4}), job.secondsLeft());
}

} // namespace

bool finishesInShare(Job &job, const std::function<void()> &work) {
  return finishesWithin(job, shareOf(job), work);
}

bool finishesWithin(Job &job, double seconds, const std::function<void()> &work) {
  try {
    const Job::TimeLimit limit(job, seconds);
    work();
    return true;
  } catch (const Failure &failure) {
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
    return false;
  }
}

void checkWithinBudget(Job &job, bool isDoubted, const std::function<void()> &check) {
  const Job::Phase phase(job, "rivals");
  job.log.progress("looking for rivals");
  if (!finishesInShare(job, check))
    job.log.report(
        isDoubted
            ? note({}, "the search for an input that settles the doubt below was cut short")
            : warning({},
                      "the check for rivals was cut short, so other code may meet the examples too",
                      "It ran out of its share of the time. If generated inputs make the program "
                      "wait,\na smaller --run-timeout lets it try more of them."));
}

} // namespace yf::inputs
