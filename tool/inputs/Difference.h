// Whether two terms for a hole are one function under C's semantics and, if not, where they part.
// Arguments on which either has undefined behaviour do not count.
#pragma once

#include "smt/Solver.h"

#include <map>

namespace yf::inputs {

struct Difference {
  enum class Verdict { Equal, Differs, Undecided };
  Verdict verdict = Verdict::Undecided;
  /// If they differ, a value for each input that they read. Small and not negative where possible,
  /// as an input is likeliest to be able to spell those.
  std::map<unsigned, Word> arguments;
  bool isRare = false; ///< It took the solver to find them, so random inputs are unlikely to.
};

/// Code that is not arithmetic on integers must be alike in both, or the verdict is Undecided.
Difference findDifference(smt::Solver &solver, const TermPtr &left, const TermPtr &right);

} // namespace yf::inputs
