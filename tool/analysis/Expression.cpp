#include "analysis/Expression.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;

bool isNumber(const Syntax &node) { return node.type && node.type->isNumber(); }

llvm::StringRef withoutNamespace(llvm::StringRef name) {
  name.consume_front("std::");
  name.consume_front("::");
  return name;
}

bool isArithmetic(const Syntax &node) {
  if (!isNumber(node) || !llvm::all_of(node.children, isNumber))
    return false;
  if (node.kind == Kind::Parentheses)
    return isArithmetic(node.children[0]);
  return node.kind == Kind::Constant || node.kind == Kind::Cast || operatorOf(node) ||
         calledMath(node) || (node.kind == Kind::Unary && node.text == "+");
}

TermPtr readTerm(const Syntax &node, std::vector<const Syntax *> &leaves) {
  if (!isArithmetic(node)) {
    leaves.push_back(&withoutParentheses(node));
    return makeInput(node.type, unsigned(leaves.size() - 1));
  }
  if (node.kind == Kind::Constant)
    return makeConversion(node.type, node.constant);
  Terms operands;
  for (const Syntax &child : node.children)
    operands.push_back(readTerm(child, leaves));
  if (node.kind == Kind::Parentheses)
    return operands[0];
  if (node.kind == Kind::Cast)
    return makeCast(node.type, operands[0]);
  if (const MathFunction *math = calledMath(node))
    return makeMath(math, std::move(operands));
  const std::optional<Op> op = operatorOf(node);
  const TermPtr term = op ? makeOperation(*op, std::move(operands)) : operands[0];
  return op && term->type == boolType() ? term : makeConversion(node.type, term);
}

bool isPureCall(const Syntax &call) {
  static constexpr llvm::StringLiteral names[] = {
      "abs",    "labs",    "llabs",     "strlen",  "strcmp",  "strncmp", "strcasecmp",
      "memcmp", "toupper", "tolower",   "isdigit", "isalpha", "isalnum", "isspace",
      "atoi",   "atol",    "to_string", "atof",    "isupper", "islower", "strchr"};
  return calledMath(call) || llvm::is_contained(names, withoutNamespace(call.text));
}

} // namespace

const MathFunction *calledMath(const Syntax &node) {
  if (node.kind != Kind::Call || node.isMacro || node.type != doubleType())
    return nullptr;
  const MathFunction *math = mathFunctionNamed(withoutNamespace(node.text));
  return math && node.children.size() == (math->unary ? 1U : 2U) ? math : nullptr;
}

std::optional<Op> operatorOf(const Syntax &node) {
  switch (node.kind) {
  case Kind::Unary:
    return unaryOpNamed(node.text);
  case Kind::Binary:
    return binaryOpNamed(node.text);
  case Kind::Conditional:
    return Op::Choose;
  default:
    return std::nullopt;
  }
}

std::optional<Arithmetic> readArithmetic(const Syntax &node) {
  if (!isArithmetic(node))
    return std::nullopt;
  Arithmetic arithmetic;
  arithmetic.term = readTerm(node, arithmetic.leaves);
  return arithmetic;
}

bool isEffect(const Syntax &node) {
  switch (node.kind) {
  case Kind::Assignment:
  case Kind::Hole:
  case Kind::Jump:
  case Kind::Other:
    return true;
  case Kind::Call:
    return !isPureCall(node);
  case Kind::Unary:
    return node.text == "++" || node.text == "--";
  case Kind::Binary:
    // An overloaded operator may do anything, as << does to a stream.
    return node.text != "," && llvm::any_of(node.children, [](const Syntax &operand) {
             return operand.type && operand.type->kind == Type::Kind::Object;
           });
  default:
    return false;
  }
}

bool hasSideEffects(const Syntax &node) { return anyNode(node, isEffect); }

} // namespace yf::analysis
