// What a descent can say of its state: which holes are settled, and which are in doubt.
#include "search/Descent.h"

#include <cmath>

namespace yf::search {
namespace {

/// A hole is named as in doubt unless another is so many times likelier to be at fault.
constexpr float namedOdds = 4;

} // namespace

judge::Case *Descent::easiestFailure() const {
  const auto easiest =
      std::min_element(state.panel.begin(), state.panel.end(), [&](const auto &a, const auto &b) {
        return std::pair(a.outcome->passes(), difficultyOf(a)) <
               std::pair(b.outcome->passes(), difficultyOf(b));
      });
  return easiest->subject;
}

std::vector<unsigned> Descent::holesInDoubt() const {
  std::map<unsigned, float> shares;
  for (const State::Verdict &verdict : state.panel) {
    if (verdict.outcome->passes())
      continue;
    // The holes with the weakest support explain the failure, and so clear the others.
    const auto supportOf = [&](unsigned hole) {
      return int(blame.isSupported(hole)) + int(blame.passingCount(hole) > 0);
    };
    std::vector<unsigned> reached;
    llvm::copy_if(verdict.subject->holes, std::back_inserter(reached),
                  [&](unsigned hole) { return fills.count(hole); });
    std::map<unsigned, float> chances;
    float most = 0;
    for (const unsigned hole : reached)
      if (llvm::none_of(reached,
                        [&](unsigned other) { return supportOf(other) < supportOf(hole); }))
        most = std::max(most, chances[hole] = blame.chanceOf(hole, verdict));
    for (const auto &[hole, chance] : chances)
      if (chance * namedOdds >= most)
        shares[hole] += chance / std::exp(doubtOf(verdict));
  }
  std::vector<unsigned> holes;
  llvm::append_range(holes, llvm::make_first_range(shares));
  llvm::stable_sort(holes, [&](unsigned a, unsigned b) { return shares[a] > shares[b]; });
  return holes;
}

float Descent::costOfCode() {
  float cost = 0;
  for (const FillFront &front : llvm::make_second_range(fills))
    cost += costOf(front.start);
  return cost;
}

std::optional<Dissent> Descent::dissent() {
  const auto fails = [](const State::Verdict &verdict) { return !verdict.outcome->passes(); };
  const auto isSuspect = [&](unsigned hole) {
    return fills.count(hole) && fills.at(hole).isSuspect();
  };
  if (llvm::count_if(state.panel, fails) != 1 || llvm::any_of(easiestFailure()->holes, isSuspect))
    return std::nullopt;
  return findDissent(tools.judge, cases, terms, *easiestFailure(), costOfCode());
}

Completion Descent::supportedTerms() {
  Completion supported = terms;
  const std::vector<unsigned> doubted = holesInDoubt();
  for (auto &[hole, front] : fills)
    if (!blame.isSupported(hole) || llvm::is_contained(doubted, hole) || front.isSuspect())
      supported[hole] = nullptr;
  return supported;
}

std::string Descent::describeProgress() const {
  const size_t met =
      llvm::count_if(state.panel, [](const auto &verdict) { return verdict.outcome->passes(); });
  const size_t settled =
      llvm::count_if(fills, [&](const auto &entry) { return blame.isSupported(entry.first); });
  return std::to_string(met) + " of " +
         plural(state.panel.size(),
                state.panel.size() < cases.size() ? "sampled example" : "example") +
         " met, " + std::to_string(settled) + " of " + plural(fills.size(), "hole") + " settled";
}

} // namespace yf::search
