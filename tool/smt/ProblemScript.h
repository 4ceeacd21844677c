// A problem as SMT-LIB commands, and the choice of a theory for it.
#pragma once

#include "smt/Solver.h"
#include "smt/Theory.h"

namespace yf::smt {

struct ProblemTraits {
  explicit ProblemTraits(const Problem &problem);

  /// Nothing works on bits, and no product or quotient has an unknown on both sides or below.
  bool isLinear = true;
  /// Holds each of its numbers, with a sign and a little room.
  unsigned width = 0;
};

struct ProblemScript {
  std::string check;     ///< Makes a live solver forget all else, and print its verdict.
  std::string getValues; ///< For after a verdict of "sat".
  std::string asSygus;   ///< The same question as a SyGuS-IF file.
};

/// Throws Inexpressible for a constraint beyond the theory.
ProblemScript writeProblem(const Problem &problem, const Theory &theory, unsigned effort);

} // namespace yf::smt
