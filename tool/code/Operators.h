// The names and properties of C's operators and of libm's functions.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace yf {

enum class Op : uint8_t {
  Convert, ///< To the term's type; printed only where C would not do it unasked.
  Cast,
  Negate,
  Complement,
  Not,
  Add, ///< Also joins two operands of which one is a String.
  Subtract,
  Multiply,
  Divide,
  Remainder,
  ShiftLeft,
  ShiftRight,
  BitAnd,
  BitOr,
  BitXor,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Choose ///< ?:
};

/// How tightly an expression binds, loosest first.
enum class Precedence : uint8_t {
  Comma,
  Assignment,
  Conditional,
  Or,
  And,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Relational,
  Shift,
  Additive,
  Multiplicative,
  Unary,
  Postfix
};

/// "+", "<=", ...
std::string_view spelling(Op op);
Precedence precedenceOf(Op op);
std::optional<Op> unaryOpNamed(std::string_view text);
std::optional<Op> binaryOpNamed(std::string_view text);

inline bool isAdditive(Op op) { return op == Op::Add || op == Op::Subtract; }
/// + - * /
inline bool isFourFunction(Op op) { return op >= Op::Add && op <= Op::Divide; }
/// The same and %.
inline bool isArithmetical(Op op) { return op >= Op::Add && op <= Op::Remainder; }
inline bool isShift(Op op) { return op == Op::ShiftLeft || op == Op::ShiftRight; }
inline bool isBitwise(Op op) { return op >= Op::BitAnd && op <= Op::BitXor; }
inline bool worksOnBits(Op op) { return op == Op::Complement || isShift(op) || isBitwise(op); }
/// Whether it makes a number of two numbers.
inline bool computesNumber(Op op) { return op >= Op::Add && op <= Op::BitXor; }
inline bool isComparison(Op op) { return op >= Op::Less && op <= Op::NotEqual; }
inline bool isEqualityTest(Op op) { return op == Op::Equal || op == Op::NotEqual; }
inline bool isShortCircuit(Op op) { return op == Op::And || op == Op::Or; }
inline bool isLogical(Op op) { return op == Op::Not || isShortCircuit(op); }
bool isCommutative(Op op);

/// A pure function of libm, which we can evaluate ourselves.
struct MathFunction {
  const char *name;
  double (*unary)(double);
  double (*binary)(double, double);
};
const std::vector<MathFunction> &mathFunctions();
const MathFunction *mathFunctionNamed(std::string_view name);

} // namespace yf
