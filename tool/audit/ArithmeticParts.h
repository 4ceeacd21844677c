// The parts of an answer that is plain arithmetic, each with another term to try in its place.
#pragma once

#include "code/Term.h"

#include <set>

namespace yf::audit {

struct ArithmeticChange {
  TermPtr part;
  TermPtr whole;          ///< The answer with that part changed.
  bool isShorter = false; ///< It lacks an operation, and still reads every input.
};

/// The hole's inputs that it reads.
std::set<unsigned> inputsOf(const Term &term);

/// The whole replaced by 0, each constant by a neighbour, and each operation by an operand.
std::vector<ArithmeticChange> varyArithmetic(const TermPtr &answer);

/// The term with one comparison changed, in each way. Examples seldom try all three outcomes of
/// one.
Terms withOtherComparisons(const TermPtr &term);

} // namespace yf::audit
