// What is known of an integer that stands for many: a range, and the bits that they all share. The
// range decides sums, products and quotients, and the bits decide masks; each sharpens the other.
// Applying an operator to bounds gives bounds that hold every result, so a value outside them
// rules out all the operands at once. Results that overflow or wrap around are left out.
#pragma once

#include "code/Term.h"

namespace yf::numbers {

struct Bounds {
  int64_t low = 0, high = 0;
  Word known = ~Word(0); ///< The mask of the shared bits.
  Word bits = 0;         ///< Their values; 0 outside the mask.

  static Bounds exactly(int64_t number) { return {number, number, ~Word(0), Word(number)}; }
  static Bounds between(int64_t low, int64_t high);
  /// The values of an integer type, or those of 62 bits if it is wider.
  static Bounds of(const Type &type);

  bool isExact() const { return low == high; }
  int64_t width() const { return high - low; }
  bool contains(int64_t number) const {
    return low <= number && number <= high && (Word(number) & known) == bits;
  }
  /// Keeps what the other holds too. False if nothing is left.
  bool narrowTo(const Bounds &other);
};

/// For an operator from Add to BitXor, in a type that has these `limits`. False if no operands
/// within the bounds have a result.
bool applyToBounds(Op op, const Bounds &left, const Bounds &right, const Bounds &limits,
                   Bounds &result);

} // namespace yf::numbers
