// The parts of an answer that is plain arithmetic, each with another term to try in its place.
#pragma once

#include "judge/Case.h"

namespace yf::audit {

struct ArithmeticChange {
  TermPtr part;
  TermPtr whole;          ///< The answer with that part changed.
  bool isShorter = false; ///< It lacks an operation, and still reads every input.
};

/// The whole replaced by 0, each constant by a neighbour, and each operation by an operand.
std::vector<ArithmeticChange> varyArithmetic(const TermPtr &answer);

/// What might stand for a number that was solved within the hole's code: a constant's neighbours,
/// or for a formula the one value that it has had in the cases' passing runs.
Terms rivalsOfNumber(const TermPtr &number, unsigned hole, const judge::Cases &cases);

} // namespace yf::audit
