// What the surroundings of a hole suggest. Hints order a search and never narrow it.
#pragma once

#include "analysis/Sketch.h"

#include <set>

namespace yf::prior {

struct Hints {
  std::set<Op> operators;              ///< That the rule's tokens spell or name.
  std::set<const MathFunction *> math; ///< Likewise.
  std::set<int> tokens;                ///< The rule's terminals, and its %prec.
  std::set<std::string> words;         ///< Their names and literals, in lower case.
  /// The named constants for which the hole's value may stand, such as node kinds.
  Terms symbols;
  bool isAboutBits = false;     ///< The rule, the types or the other actions deal in bits.
  bool areSymbolsUsual = false; ///< Other actions put such constants where the hole stands.
  std::set<unsigned> numbers;   ///< In the names of the rule's tokens, as in LOAD_2.

  bool namesAnOperation() const { return !operators.empty() || !math.empty(); }
  bool isFollowedBy(const Term &term) const;
  /// Whether the constant is one of the rule's tokens, or is named like one.
  bool suggests(const Term &constant, const Sketch &sketch) const;
};

Hints gatherHints(const Sketch &sketch, const Hole &hole);

} // namespace yf::prior
