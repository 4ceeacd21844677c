// Which numbers a person is likely to write.
#pragma once

#include "numbers/Target.h"

namespace yf::numbers {

/// Radixes, masks and units, which are worth trying with no hint.
const std::vector<int> &commonConstants();

/// Whether it is 0, 1 or 2, which terms hold for their own reasons and not to fit examples.
bool isTrivial(long double number);

/// From 2 for 0, 1 and 2, to 8 and more for a long string of digits.
unsigned constantCost(long double number);

/// About how many bits it takes to pick the number; none for an everyday one.
double constantBits(long double number);

/// Even an everyday constant is one of a dozen or two.
constexpr double leastConstantBits = 4;

/// The different numerals of a term that are not trivial, and the bits that it takes to pick them.
struct FreeConstants {
  size_t count = 0;
  double bits = 0;
};
FreeConstants freeConstants(const Term &term);

/// The number of that type with the fewest digits in the range, or a likelier power of two.
std::optional<long double> simplestIn(const Target &range, const Type *type);

/// Each number in the text, in order.
std::vector<long double> numbersIn(std::string_view text);

} // namespace yf::numbers
