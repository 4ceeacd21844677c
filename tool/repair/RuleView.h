// A rule as its action sees it: the values that it can name, and how the file would spell them.
#pragma once

#include "analysis/Sketch.h"

#include <map>
#include <set>

namespace yf {

struct Operand {
  int position = 0;
  std::string spelling;       ///< "$2", "$left" or "$<n>0".
  const Type *type = nullptr; ///< Null if unknown.
  bool carriesValue = false;  ///< Not so for punctuation and keywords.
};

struct RuleView {
  int rule = 0;
  int hostRule = 0;
  const Action *action = nullptr; ///< Null if the rule has none.
  const Syntax *body = nullptr;
  const Type *result = nullptr; ///< Null if the action cannot name $$.
  int length = 0;               ///< The highest n of an @n.
  std::vector<Operand> operands;
  std::vector<int> tokens; ///< The rule's terminals.

  const Operand *operandAt(int position) const;
};

/// One for each of Grammar::rules.
std::vector<RuleView> viewRules(const Sketch &sketch);

/// "<n>" of "$<n>0"; empty if the reference has no tag.
std::string tagOf(std::string_view reference);

/// Code of one rule's action as another rule would write it, with each $n and @n at its new
/// position, which is the same unless listed. None if that rule lacks one.
std::optional<std::string> transplant(const Grammar &grammar, const RuleView &from, Range code,
                                      const RuleView &to, const std::map<int, int> &positions);
/// The positions that the code names with $.
std::set<int> positionsIn(const RuleView &view, Range code);

} // namespace yf
