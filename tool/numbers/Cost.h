// How unlikely a term is. An argument or an everyday operator costs 1.
#pragma once

#include "judge/Case.h"

namespace yf::numbers {

unsigned operatorCost(Op op);
unsigned mathCost(const MathFunction *function);

/// What the default space would charge for a term that was found in some other way.
unsigned estimateCost(const Term &term);
unsigned costOf(const Completion &terms, const judge::HoleSet &holes);
/// Whether it is so short that it can hardly fit examples by chance.
bool isModest(const Term &term);

} // namespace yf::numbers
