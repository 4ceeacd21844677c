// The default search space for a number: C's operators and libm over a hole's numeric inputs.
#pragma once

#include "synth/Case.h"
#include "synth/Hints.h"

namespace yf {

/// The cost of reading each input of the hole; 0 for one that is no number or tells nothing.
std::vector<unsigned> inputCosts(const Sketch &sketch, unsigned hole, const Cases &cases);

Space makeNumberSpace(const Sketch &sketch, const Hole &hole, const Type *result,
                      const Hints &hints, const std::vector<unsigned> &inputCosts);

/// Only the four operations and the likeliest functions, in which a search gets much deeper.
Space coreOf(Space space, const Hints &hints);

/// What the default space would charge for a term that was found in some other way.
unsigned estimateCost(const Term &term);
unsigned costOf(const Completion &terms, const HoleSet &holes);
/// Whether it is so short that it can hardly fit examples by chance.
bool isModest(const Term &term);

} // namespace yf
