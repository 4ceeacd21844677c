// Constants for a slot that no example isolates, such as the radix in "value * 10 + digit" when
// every numeral has three digits. The output mostly grows with the constant, so bisection finds it.
#pragma once

#include "numbers/Slot.h"

#include <functional>

namespace yf::numbers {

/// `error` says by how much, and to which side, a term misses an example.
RankedTerms guessScales(const Slot &slot,
                        const std::function<std::optional<long double>(const TermPtr &)> &error);

} // namespace yf::numbers
