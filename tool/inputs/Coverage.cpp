#include "inputs/Coverage.h"

#include "inputs/Phrase.h"

#include <set>

namespace yf::inputs {

std::string Coverage::describe() const {
  return std::to_string(rulesCovered) + " of " + plural(rules, "rule") + ", " +
         plural(derivations, "derivation");
}

Coverage measureCoverage(const Grammar &grammar, const std::vector<std::vector<int>> &reductions) {
  std::set<std::set<int>> derivations;
  std::set<int> reduced;
  for (const std::vector<int> &rules : reductions) {
    derivations.emplace(rules.begin(), rules.end());
    reduced.insert(rules.begin(), rules.end());
  }
  Coverage coverage;
  coverage.derivations = derivations.size();
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule) {
    if (!isDerivable(grammar, rule))
      continue;
    ++coverage.rules;
    if (reduced.count(rule))
      ++coverage.rulesCovered;
    else
      coverage.missedRules.push_back(rule);
  }
  return coverage;
}

} // namespace yf::inputs
