// Expressions and statements with C's meaning. Terms are immutable and share their parts.
#pragma once

#include "code/Operators.h"
#include "code/Value.h"

#include <llvm/ADT/STLExtras.h>

#include <memory>
#include <set>

namespace yf {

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

  bool is(Op other) const { return kind == Kind::Operation && op == other; }
  bool is(bool (*family)(Op)) const { return kind == Kind::Operation && family(op); }
  bool isConstant() const { return kind == Kind::Constant; }
  bool isInput() const { return kind == Kind::Input; }
  /// A number that is written by its value, and not by a name.
  bool isNumeral() const {
    return isConstant() && name.empty() && type->isNumber() && type->kind != Type::Kind::Enum;
  }
  /// Of a Constant.
  long double number() const { return numberOf(value.word, type); }
};

TermPtr makeConstant(const Type *type, Value value, std::string name = {});
/// A constant of an arithmetic type.
TermPtr makeNumber(const Type *type, long double number);
TermPtr makeInput(const Type *type, unsigned index);
TermPtr makeBlank(const Type *type, unsigned index);
/// Converts the operands and works out the type as C does, except that a truth value is a Bool.
TermPtr makeOperation(Op op, Terms operands);
/// The same for two operands, but `right` alone if `left` is null.
TermPtr makeChain(Op op, const TermPtr &left, const TermPtr &right);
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
/// The same with what `change` makes of each operand. The term itself if none changes.
TermPtr mapOperands(const TermPtr &term, llvm::function_ref<TermPtr(const TermPtr &)> change);
/// What may stand in the place of a part, given the operator above it.
using Replacer = llvm::function_ref<Terms(const TermPtr &part, Op parent)>;
/// Each term that differs from this one in one part, outermost first.
Terms variantsOf(const TermPtr &term, Replacer replace, Op parent = Op::Convert);
/// Replaces each Input, or each Blank, by the term at its index.
TermPtr substitute(const TermPtr &term, Term::Kind kind, const Terms &replacements);
/// Whether it is a null pointer, or an empty smart pointer.
bool isNull(const Term &term);
inline bool isConversion(const Term &term) { return term.is(Op::Convert); }
/// The term below any conversions that are not printed.
const Term &stripConversions(const Term &term);
bool sameTerm(const Term &left, const Term &right);

/// Calls the visitor on the term and on each of its parts, parents first.
template <class Visitor> void forEachPart(const Term &term, const Visitor &visitor) {
  visitor(term);
  for (const TermPtr &operand : term.operands)
    forEachPart(*operand, visitor);
}

template <class Test> bool anyPart(const Term &term, const Test &test) {
  return test(term) ||
         llvm::any_of(term.operands, [&](const TermPtr &part) { return anyPart(*part, test); });
}

/// The indices of the inputs that it reads.
std::set<unsigned> inputsOf(const Term &term);
/// One for each index, in their order.
std::vector<const Term *> blanksIn(const Term &pattern);
/// Whether it calls the user's code or assigns.
bool hasEffects(const Term &term);
/// Whether it is arithmetic on numbers alone.
bool isArithmetic(const Term &term);

} // namespace yf
