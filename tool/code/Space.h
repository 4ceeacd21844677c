// A search space: a typed tree grammar whose sentences are terms. The default space for numbers
// and a user's DSL take this form.
#pragma once

#include "code/Term.h"

namespace yf {

struct Production {
  TermPtr pattern;                ///< Blank i stands for a term derived from operands[i].
  std::vector<unsigned> operands; ///< Nonterminals.
  unsigned cost = 1; ///< Lower is likelier. A cycle of productions must cost something.
};

struct Nonterminal {
  std::string name;
  const Type *type = nullptr; ///< Of each of its patterns; void for statements.
  std::vector<Production> productions;
  bool allowsAnyConstant = false;
};

struct Space {
  std::vector<Nonterminal> nonterminals;
  unsigned start = 0;
};

} // namespace yf
