// The default search space for a number: C's operators and libm over a hole's numeric inputs.
#pragma once

#include "numbers/Cost.h"
#include "prior/Hints.h"

namespace yf::numbers {

/// The cost of reading each input of the hole; 0 for one that is no number or tells nothing.
std::vector<unsigned> inputCosts(const Sketch &sketch, unsigned hole, const judge::Cases &cases);

Space makeNumberSpace(const Sketch &sketch, const Hole &hole, const Type *result,
                      const prior::Hints &hints, const std::vector<unsigned> &inputCosts);

/// Only the four operations and the likeliest functions, or only work on bits, in which a search
/// gets much deeper.
Space coreOf(Space space, const prior::Hints &hints);

/// "left > right ? left : right", or the same with another test.
TermPtr makeExtreme(Op test, const TermPtr &left, const TermPtr &right);

} // namespace yf::numbers
