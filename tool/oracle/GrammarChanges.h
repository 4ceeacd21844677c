// Where two versions of a grammar differ, whatever their layout and comments.
#pragma once

#include "grammar/Grammar.h"

namespace yf::oracle {

struct GrammarChanges {
  /// The rules of each version that the other lacks, or has with another action or type.
  std::vector<int> newRules, oldRules;
  /// Those of the new rules whose action stands nowhere in the old version.
  std::vector<int> newCode;
  /// The new version's rules that have a token whose precedence has changed.
  std::vector<int> regrouped;
  /// Whether the old version has a rule or a branch that only its own inputs would reach.
  bool needsOldInputs = false;
};

GrammarChanges compareGrammars(const Grammar &old, const Grammar &now);

} // namespace yf::oracle
