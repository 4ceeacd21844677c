// What a value must be, and what that asks of the operands that produce it.
#pragma once

#include "code/Term.h"

#include <cmath>

namespace yf::numbers {

/// A closed range of numbers. Bounds that are NaN ask for a NaN.
struct Target {
  long double low = -HUGE_VALL;
  long double high = HUGE_VALL;

  static Target exactly(long double number) { return {number, number}; }
  bool contains(long double number) const {
    return isAny() || (std::isnan(low) ? std::isnan(number) : low <= number && number <= high);
  }
  bool isAny() const { return low == -HUGE_VALL && high == HUGE_VALL; }
  bool isFinite() const { return std::isfinite(low) && std::isfinite(high); }
  long double middle() const { return (low + high) / 2; }
  /// About how many bits a term must get right to hit it.
  double evidence() const;
};

std::optional<Target> intersect(const Target &left, const Target &right);

/// Whether invertBinary can narrow the operand on that side.
bool isInvertible(Op op, unsigned side);

/// The range for one operand, given the other and the range for the result; none if no value
/// will do. It may be too wide, and it leaves out products that wrap around.
std::optional<Target> invertBinary(Op op, const Type &type, unsigned side, long double other,
                                   const Target &result);

/// The same for a term with one operand. Any value may do if it cannot be inverted.
std::optional<Target> invertUnary(const Term &term, const Target &result);

/// One call of an unknown function, and what it must return.
struct Point {
  std::vector<Word> inputs;
  Target target;
  std::vector<Word> allowed; ///< If not empty, the only results that will do.
  bool isGuess = false;      ///< The target is enough for its example, but others may be too.

  bool isMetBy(const Term &term) const;
};
using Points = std::vector<Point>;

bool meetsAll(const Term &term, const Points &points);

/// The values of a bool or an enum; nothing for other types.
std::vector<Word> domainOf(const Type *type);

} // namespace yf::numbers
