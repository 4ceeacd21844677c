// The default search space for a number: C's operators and libm over a hole's numeric inputs.
#pragma once

#include "numbers/Cost.h"
#include "prior/Hints.h"

namespace yf::numbers {

Space makeNumberSpace(const Sketch &sketch, const Hole &hole, const Type *result,
                      const prior::Hints &hints, const std::vector<unsigned> &inputCosts);

/// Only the four operations and the likeliest functions, or only work on bits, in which a search
/// gets much deeper.
Space coreOf(Space space, const prior::Hints &hints);

} // namespace yf::numbers
