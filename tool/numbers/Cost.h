// How unlikely it is that a person writes a term or a number. An argument or an everyday operator
// costs 1.
#pragma once

#include "judge/Case.h"

#include <array>

namespace yf::numbers {

/// Radixes, masks and units, which are worth trying with no hint.
inline constexpr std::array commonConstants = {3,  4,  5,  7,   8,   10,  12,   15,   16,
                                               24, 32, 60, 100, 255, 256, 1000, 1024, 3600};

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

unsigned operatorCost(Op op);
unsigned mathCost(const MathFunction *function);

/// What the default space would charge for a term that was found in some other way.
unsigned estimateCost(const Term &term);
unsigned costOf(const Completion &terms, const judge::HoleSet &holes);
/// Whether it is so short that it can hardly fit examples by chance.
bool isModest(const Term &term);

} // namespace yf::numbers
