// Constants for a slot that no example isolates, such as the radix in "value * 10 + digit" when
// every numeral has three digits. The output mostly grows with the constant, so bisection finds it.
#pragma once

#include "numbers/Slot.h"

#include <functional>

namespace yf::numbers {

/// By how much, and to which side, a term misses an example.
using Miss = std::function<std::optional<long double>(const TermPtr &)>;

RankedTerms guessScales(const Slot &slot, const Miss &error);
/// The larger or the smaller of two inputs, with an offset on one of them or on the result. The
/// offset may play no part in a given example, so it takes a few to find it.
RankedTerms guessExtremes(const Slot &slot, const Miss &error);

} // namespace yf::numbers
