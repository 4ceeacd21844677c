// The parts of an answer that is plain arithmetic, each with another term to try in its place.
#pragma once

#include "search/Tools.h"

namespace yf::audit {

struct ArithmeticChange {
  TermPtr part;
  TermPtr whole;          ///< The answer with that part changed.
  bool isShorter = false; ///< It lacks an operation, and still reads every input.
};

/// The whole replaced by 0, each constant by a neighbour, and each operation by an operand.
std::vector<ArithmeticChange> varyArithmetic(const TermPtr &answer);

/// The hole's code with others in the place of the numbers that were solved within it: a constant's
/// neighbours, and the formulas that the numeric search finds about as likely.
Terms varyNumbers(search::SearchTools &tools, unsigned hole, const Completion &terms,
                  const judge::Cases &cases);

} // namespace yf::audit
