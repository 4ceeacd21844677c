// A query as a SyGuS-IF file. Each production becomes a function of its own, so the solver's
// answer names the productions that it is made of.
#pragma once

#include "smt/Encoder.h"
#include "smt/Solver.h"

namespace yf::smt {

struct Script {
  std::string text;
  std::vector<Signature> signatures;
  bool isComplete = true; ///< Every term of the spaces is a candidate.
  /// Productions were left out that only bit-vectors express.
  bool lacksBitOperators = false;
};

/// Throws Inexpressible for a constraint, or a whole space, beyond the theory. Unless it
/// `solvesConstants`, cvc5 only lists the terms of the productions.
Script writeScript(const Query &query, const Theory &theory, bool solvesConstants, unsigned effort);

/// The function that stands for a production.
std::string productionName(size_t unknown, size_t nonterminal, size_t production);
/// The function that turns a literal into a term of the nonterminal.
std::string constantName(size_t unknown, size_t nonterminal);

} // namespace yf::smt
