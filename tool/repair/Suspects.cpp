#include "repair/Suspects.h"

#include "explain/Crashes.h"
#include "search/Evidence.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::repair {
namespace {

/// All in nats. A failing example that does not reduce the rule needs a second fault.
constexpr float secondFault = 3;
/// A rule that was written without an action seldom needs one.
constexpr float noAction = 1;
/// A crash is likeliest to come from the action that was running, or else that ran last.
constexpr float ranBeforeCrash = 1.5F;
/// An action that is seen at work in the failure: one of its strings is in a wrong line, or it
/// recovers from the syntax error.
constexpr float implicated = 2;
/// Beyond this, differences count only by their logarithm: tests of one suite are much alike, so
/// they are less evidence than their number says.
constexpr float plainEvidence = 2;

/// Minus the logarithm of the chance of this many failing and passing runs, if a wrong action
/// shows in an unknown share of the runs that reach it.
float costOfOutcomes(size_t failing, size_t passing) {
  return float(std::lgamma(double(failing + passing + 2)) - std::lgamma(double(failing + 1)) -
               std::lgamma(double(passing + 1)));
}

} // namespace

std::vector<Suspect> rankSuspects(const Sketch &sketch, const judge::Cases &failing,
                                  const judge::Cases &passing, const judge::Case &target,
                                  const run::Trial &run) {
  std::vector<Suspect> suspects;
  float least = HUGE_VALF;
  const std::set<int> reduced(run.reductions.begin(), run.reductions.end());
  for (const unsigned hole : target.holes) {
    // Wrong candidates lead the parser into other rules too.
    if (!reduced.count(*sketch.holes[hole].rule))
      continue;
    const auto reaches = [&](const judge::Case *subject) { return subject->holes.count(hole); };
    Suspect suspect{
        {hole}, size_t(llvm::count_if(failing, reaches)), size_t(llvm::count_if(passing, reaches))};
    const size_t unexplained = failing.size() - suspect.failing;
    suspect.doubt = costOfOutcomes(suspect.failing, suspect.passing) +
                    (unexplained ? secondFault + std::log(float(unexplained)) : 0);
    least = std::min(least, suspect.doubt);
    suspects.push_back(suspect);
  }
  const std::vector<std::string> wrongLines = search::wrongLinesOf(target);
  // Rule 0 has no action, and stands for none.
  const int lastRule = run.process.crashed() && !run.reductions.empty() ? run.reductions.back() : 0;
  const int crashedIn = explain::hasCrashed(run) ? run.last.rule.value_or(lastRule) : lastRule;
  for (Suspect &suspect : suspects) {
    const float excess = suspect.doubt - least;
    const int rule = *sketch.holes[suspect.hole].rule;
    suspect.doubt =
        std::min(excess, plainEvidence) + std::log1p(std::max(0.0F, excess - plainEvidence));
    suspect.doubt += sketch.grammar.rules[rule].action ? 0 : noAction;
    if (crashedIn && crashedIn != rule)
      suspect.doubt += ranBeforeCrash;
    if (!search::textsInWrongLines(*sketch.holes[suspect.hole].present, wrongLines).empty() ||
        (run.hadSyntaxError && sketch.grammar.recoversFromError(rule)))
      suspect.doubt -= implicated;
  }
  llvm::stable_sort(suspects, [](const Suspect &a, const Suspect &b) { return a.doubt < b.doubt; });
  for (Suspect &suspect : llvm::reverse(suspects))
    suspect.doubt -= suspects[0].doubt;
  return suspects;
}

} // namespace yf::repair
