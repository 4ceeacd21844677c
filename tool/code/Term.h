// Expressions and statements with C's meaning. Terms are immutable and share their parts.
#pragma once

#include "code/Value.h"

#include <memory>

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

/// "+", "<=", ...
std::string_view spelling(Op op);
std::optional<Op> unaryOpNamed(std::string_view text);
std::optional<Op> binaryOpNamed(std::string_view text);
bool isComparison(Op op);
bool isCommutative(Op op);
inline bool isShift(Op op) { return op == Op::ShiftLeft || op == Op::ShiftRight; }
inline bool isBitwise(Op op) { return op == Op::BitAnd || op == Op::BitOr || op == Op::BitXor; }

/// A pure function of libm, which we can evaluate ourselves.
struct MathFunction {
  const char *name;
  double (*unary)(double);
  double (*binary)(double, double);
};
const std::vector<MathFunction> &mathFunctions();
const MathFunction *mathFunctionNamed(std::string_view name);

/// A function or macro of the user's program, which runs only there.
struct Function {
  std::string name;
  const Type *result = nullptr;
  /// For a variadic function or a macro, the types of one way to call it.
  std::vector<const Type *> parameters;
  /// For each parameter, whether the argument is handed over with std::move. May be empty.
  std::vector<bool> movesArgument;
  std::optional<size_t> formatParameter; ///< A printf format, which no example's text may fill.
  bool isMacro = false;
  std::string standsFor;      ///< The function to which a macro only hands its arguments.
  bool hasParentheses = true; ///< False for an object-like macro.
  bool isRequested = false;   ///< Named by --use.
};

struct Tree;
using TreePtr = std::shared_ptr<const Tree>;

struct Term;
using TermPtr = std::shared_ptr<const Term>;
using Terms = std::vector<TermPtr>;

struct Term {
  enum class Kind : uint8_t {
    Constant,  ///< `value`, written as `name` if it has one.
    Input,     ///< The input numbered `index`, of a hole or of a watched expression.
    Blank,     ///< In a pattern, the place for the term numbered `index`.
    Operation, ///< `op` on the operands.
    Math,      ///< `math` on the operands.
    Call,      ///< `function` on the operands.
    Compiled,  ///< `tree`, whose Computed parts are the operands.
    Aggregate, ///< A struct, with one operand for each field.
    Assign,    ///< Stores the second operand in the first, which is an Input.
    Sequence,  ///< The operands as statements.
    Unknown    ///< The unknown function numbered `index`, on the operands.
  };
  Kind kind = Kind::Constant;
  Op op = Op::Convert;
  const Type *type = nullptr;
  unsigned index = 0;
  Value value;
  std::string name;
  const MathFunction *math = nullptr;
  const Function *function = nullptr;
  TreePtr tree;
  Terms operands;
};

TermPtr makeConstant(const Type *type, Value value, std::string name = {});
/// A constant of an arithmetic type.
TermPtr makeNumber(const Type *type, long double number);
TermPtr makeInput(const Type *type, unsigned index);
TermPtr makeBlank(const Type *type, unsigned index);
/// Converts the operands and works out the type as C does, except that a truth value is a Bool.
TermPtr makeOperation(Op op, Terms operands);
/// The term itself if it has that type already.
TermPtr makeConversion(const Type *type, TermPtr term);
TermPtr makeCast(const Type *type, TermPtr term);
TermPtr makeMath(const MathFunction *math, Terms operands);
TermPtr makeCall(const Function *function, Terms operands);
TermPtr makeAggregate(const Type *type, Terms fields);
TermPtr makeAssign(TermPtr target, TermPtr source);
/// Flattens sequences among the statements.
TermPtr makeSequence(const Terms &statements);
TermPtr makeUnknown(const Type *type, unsigned index, Terms operands);

/// The term with other operands, and the type that follows from them.
TermPtr withOperands(const Term &term, Terms operands);
/// Replaces each Input, or each Blank, by the term at its index.
TermPtr substitute(const TermPtr &term, Term::Kind kind, const Terms &replacements);
/// Whether it is a null pointer, or an empty smart pointer.
bool isNull(const Term &term);
bool isConversion(const Term &term);
/// The term below any conversions that are not printed.
const Term &stripConversions(const Term &term);
bool sameTerm(const Term &left, const Term &right);

/// Calls the visitor on the term and on each of its parts, parents first.
template <class Visitor> void forEachPart(const Term &term, const Visitor &visitor) {
  visitor(term);
  for (const TermPtr &operand : term.operands)
    forEachPart(*operand, visitor);
}

/// Whether it calls the user's code or assigns.
bool hasEffects(const Term &term);
/// Whether it is arithmetic on numbers alone.
bool isArithmetic(const Term &term);

} // namespace yf
