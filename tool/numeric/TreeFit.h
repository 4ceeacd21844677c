// Conditionals, learnt as decision trees: a condition splits the points, and a small term meets
// each part.
#pragma once

#include "numeric/Effort.h"
#include "numeric/Slot.h"
#include "numeric/Target.h"

namespace yf::numeric {

/// The cheapest tree that was found, and the same with other first conditions.
RankedTerms guessConditionals(Slot &slot, const Points &points, Budget &budget);

} // namespace yf::numeric
