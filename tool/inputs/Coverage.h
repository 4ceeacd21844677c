// How much of a grammar a set of examples exercises.
#pragma once

#include "grammar/Grammar.h"

namespace yf::inputs {

struct Coverage {
  size_t rulesCovered = 0;
  /// Useful rules, less the accepting rule and those that recover from errors.
  size_t rules = 0;
  /// Derivation coverage: how many different sets of rules the examples reduce.
  size_t derivations = 0;
  std::vector<int> missedRules;

  /// "11 of 12 rules, 17 derivations".
  std::string describe() const;
};

/// `reductions` holds the rules that each example reduces.
Coverage measureCoverage(const Grammar &grammar, const std::vector<std::vector<int>> &reductions);
/// How often each alternative is reduced, as an lcov tracefile. An alternative is a branch of its
/// first line, and a nonterminal is a function.
std::string formatLcov(const Grammar &grammar, const std::vector<std::vector<int>> &reductions);

} // namespace yf::inputs
