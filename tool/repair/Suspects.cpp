#include "repair/Suspects.h"

#include "spec/Match.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace yf {
namespace {

constexpr double maxDoubt = 3.5;

/// Ochiai's measure suits one fault. The share of a rule's runs that fail suits several, each of
/// which explains only some failures. This is their product.
double score(const Suspect &suspect, size_t failures) {
  const double failing = double(suspect.failing), runs = failing + double(suspect.passing);
  return failing / std::sqrt(double(failures) * runs) * failing / runs;
}

} // namespace

bool Outcome::reduces(int rule) const {
  return std::binary_search(rules.begin(), rules.end(), rule);
}

Outcome judge(const Example &example, const Run &run, bool exact) {
  const ProcessResult &process = run.process;
  Outcome outcome;
  if (match(example, process, exact) == Match::No)
    outcome.distance = std::max(1U, distance(example, process, exact));
  outcome.fingerprint = std::hash<std::string>()(process.output + process.describeEnd());
  outcome.rules = run.reductions;
  std::sort(outcome.rules.begin(), outcome.rules.end());
  outcome.rules.erase(std::unique(outcome.rules.begin(), outcome.rules.end()), outcome.rules.end());
  outcome.rules.shrink_to_fit();
  outcome.reductions = run.reductions.size();
  if (process.crashed() && !run.reductions.empty())
    outcome.crashedAfter = run.reductions.back();
  outcome.hadSyntaxError = run.hadSyntaxError;
  return outcome;
}

std::vector<Suspect> rankSuspects(const std::vector<Outcome> &outcomes) {
  std::map<int, Suspect> byRule;
  size_t failures = 0;
  for (const Outcome &outcome : outcomes) {
    failures += !outcome.passes();
    for (const int rule : outcome.rules) {
      Suspect &suspect = byRule.try_emplace(rule, Suspect{rule, maxDoubt}).first->second;
      ++(outcome.passes() ? suspect.passing : suspect.failing);
    }
  }
  // Every failing run holds a fault, so each rule is measured against the best of such a run.
  for (const Outcome &outcome : outcomes) {
    if (outcome.passes())
      continue;
    double best = 0;
    for (const int rule : outcome.rules)
      best = std::max(best, score(byRule[rule], failures));
    for (const int rule : outcome.rules) {
      Suspect &suspect = byRule[rule];
      const double doubt = maxDoubt * (1 - score(suspect, failures) / best);
      suspect.doubt = std::min(suspect.doubt, rule == outcome.crashedAfter ? doubt / 2 : doubt);
    }
  }
  std::vector<Suspect> suspects;
  for (const auto &[rule, suspect] : byRule)
    if (suspect.failing)
      suspects.push_back(suspect);
  std::stable_sort(suspects.begin(), suspects.end(),
                   [&](const Suspect &left, const Suspect &right) {
                     return std::pair(left.doubt, -score(left, failures)) <
                            std::pair(right.doubt, -score(right, failures));
                   });
  return suspects;
}

} // namespace yf
