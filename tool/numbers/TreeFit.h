// Conditionals, learnt as decision trees: a condition splits the points, and a small term meets
// each part.
#pragma once

#include "numbers/Effort.h"
#include "numbers/Slot.h"

namespace yf::numbers {

/// The cheapest tree that was found, and the same with other first conditions.
RankedTerms guessConditionals(Slot &slot, const Points &points, Budget &budget);

} // namespace yf::numbers
