// The parts of an answer that is plain arithmetic, each with another term to try in its place.
#pragma once

#include "code/Term.h"

namespace yf::audit {

struct ArithmeticChange {
  TermPtr part;
  TermPtr whole;          ///< The answer with that part changed.
  bool isShorter = false; ///< It lacks an operation, and still reads every input.
};

/// The whole replaced by 0, each constant by a neighbour, and each operation by an operand.
std::vector<ArithmeticChange> varyArithmetic(const TermPtr &answer);

} // namespace yf::audit
