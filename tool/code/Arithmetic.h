// C's operators on words, inline because the search spends its time here. Each function returns
// false where C leaves the behaviour undefined.
#pragma once

#include "code/Term.h"

namespace yf {

/// The integer modulo the type's range.
inline Word wrap(Word word, const Type &type) {
  unsigned spare = 64 - 8 * unsigned(type.size);
  return type.isSigned ? Word(int64_t(word << spare) >> spare) : (word << spare) >> spare;
}

inline Word roundReal(double real, const Type &type) {
  return fromReal(type.size == sizeof(float) ? double(float(real)) : real);
}

template <class Number> inline Word compare(Op op, Number left, Number right) {
  switch (op) {
  case Op::Less:
    return left < right;
  case Op::LessEqual:
    return left <= right;
  case Op::Greater:
    return left > right;
  case Op::GreaterEqual:
    return left >= right;
  case Op::Equal:
    return left == right;
  default:
    return left != right;
  }
}

inline Word applyToReals(Op op, const Type &type, double left, double right) {
  switch (op) {
  case Op::Add:
    return roundReal(left + right, type);
  case Op::Subtract:
    return roundReal(left - right, type);
  case Op::Multiply:
    return roundReal(left * right, type);
  case Op::Divide:
    return roundReal(left / right, type);
  default:
    return compare(op, left, right);
  }
}

inline bool applyToSigned(Op op, const Type &type, int64_t left, int64_t right, Word &result) {
  int64_t exact = 0;
  bool overflows = false;
  switch (op) {
  case Op::Add:
    overflows = __builtin_add_overflow(left, right, &exact);
    break;
  case Op::Subtract:
    overflows = __builtin_sub_overflow(left, right, &exact);
    break;
  case Op::Multiply:
    overflows = __builtin_mul_overflow(left, right, &exact);
    break;
  case Op::Divide:
  case Op::Remainder:
    if (right == 0 || (right == -1 && left < 0 && wrap(0 - Word(left), type) == Word(left)))
      return false;
    exact = op == Op::Divide ? left / right : left % right;
    break;
  case Op::ShiftLeft:
    exact = int64_t(Word(left) << right);
    overflows = left < 0 || exact >> right != left;
    break;
  case Op::ShiftRight:
    exact = left >> right;
    break;
  default:
    exact = int64_t(compare(op, left, right));
  }
  result = Word(exact);
  return !overflows && wrap(result, type) == result;
}

inline bool applyToUnsigned(Op op, const Type &type, Word left, Word right, Word &result) {
  switch (op) {
  case Op::Add:
    result = left + right;
    break;
  case Op::Subtract:
    result = left - right;
    break;
  case Op::Multiply:
    result = left * right;
    break;
  case Op::Divide:
  case Op::Remainder:
    if (right == 0)
      return false;
    result = op == Op::Divide ? left / right : left % right;
    break;
  case Op::ShiftLeft:
    result = left << right;
    break;
  case Op::ShiftRight:
    result = left >> right;
    break;
  default:
    result = compare(op, left, right);
  }
  result = wrap(result, type);
  return true;
}

/// Any binary operator but && and ||. `type` is that of the left operand, already converted.
inline bool applyBinary(Op op, const Type &type, Word left, Word right, Word &result) {
  if (type.isReal()) {
    result = applyToReals(op, type, asReal(left), asReal(right));
    return true;
  }
  if (isBitwise(op)) {
    result = op == Op::BitAnd ? left & right : op == Op::BitOr ? left | right : left ^ right;
    return true;
  }
  if (isShift(op) && right >= 8 * type.size)
    return false;
  return type.isSigned ? applyToSigned(op, type, int64_t(left), int64_t(right), result)
                       : applyToUnsigned(op, type, left, right, result);
}

} // namespace yf
