// The families of C's operators that the search for numbers tells apart.
#pragma once

#include "code/Term.h"

namespace yf::numbers {

inline bool isSign(Op op) { return op == Op::Negate || op == Op::Complement; }
inline bool isAdditive(Op op) { return op == Op::Add || op == Op::Subtract; }
inline bool isFourFunction(Op op) {
  return isAdditive(op) || op == Op::Multiply || op == Op::Divide;
}
/// + - * / %
inline bool isArithmetical(Op op) { return isFourFunction(op) || op == Op::Remainder; }
/// Whether it makes a number of two numbers.
inline bool computesNumber(Op op) { return isArithmetical(op) || isShift(op) || isBitwise(op); }
inline bool isEqualityTest(Op op) { return op == Op::Equal || op == Op::NotEqual; }
inline bool isShortCircuit(Op op) { return op == Op::And || op == Op::Or; }

} // namespace yf::numbers
