// Weighted sums such as "h * 3600 + m * 60 + s" and "c * 9 / 5 + 32". They have too many constants
// to be listed, but linear algebra finds them at once.
#pragma once

#include "numbers/Slot.h"

namespace yf::numbers {

/// Terms that may meet the points; the caller checks them.
Terms guessLinearTerms(const Slot &slot, const Points &points);

} // namespace yf::numbers
