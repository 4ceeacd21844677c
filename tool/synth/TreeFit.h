// Conditionals, learnt as decision trees: a condition splits the points, and a small term meets
// each part.
#pragma once

#include "synth/Effort.h"
#include "synth/Slot.h"
#include "synth/Target.h"

namespace yf {

/// The cheapest tree that was found, and the same with other first conditions.
RankedTerms guessConditionals(Slot &slot, const Points &points, Budget &budget);

} // namespace yf
