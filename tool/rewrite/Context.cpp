#include "rewrite/Context.h"

#include "analysis/Expression.h"
#include "analysis/HoleTypes.h"
#include "code/Literal.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rewrite {
namespace {

using Kind = analysis::Syntax::Kind;

/// With the project's null pointers, and with the types that the arguments have at this use.
TermPtr adapt(const Sketch &sketch, unsigned use, const TermPtr &term) {
  if (isNull(stripConversions(*term)) && term->type->isPointer())
    return makeConstant(term->type, {}, sketch.nullFor(term->type));
  const std::vector<const Type *> &types = sketch.argumentTypes[use];
  if (term->kind == Term::Kind::Input && term->index < types.size() && term->type->isNumber())
    return makeConversion(term->type, makeInput(types[term->index], term->index));
  Terms operands;
  for (const TermPtr &operand : term->operands)
    operands.push_back(adapt(sketch, use, operand));
  return operands == term->operands ? term : withOperands(*term, std::move(operands));
}

/// The depth of the outermost parentheses around the end of the path, or of the end itself.
size_t outsideParentheses(const Path &path) {
  size_t depth = path.size() - 1;
  while (path[depth - 1]->kind == Kind::Parentheses)
    --depth;
  return depth;
}

bool isCondition(const Path &path, size_t depth) {
  const analysis::Syntax &parent = *path[depth - 1];
  return path[depth]->isConverted && path[depth]->expected == boolType() &&
         parent.kind != Kind::Assignment && parent.kind != Kind::Call &&
         parent.kind != Kind::Declaration && parent.kind != Kind::Aggregate;
}

/// Whether the context itself takes a value of the type `from` through the type `to`.
bool convertsUnasked(const Sketch &sketch, const Path &path, const Type *from, const Type *to) {
  const size_t depth = outsideParentheses(path);
  const analysis::Syntax &node = *path[depth], &parent = *path[depth - 1];
  if (sketch.isCxx && (parent.kind == Kind::Aggregate || to->kind == Type::Kind::Enum))
    return false;
  if (node.isConverted || parent.kind == Kind::Cast) {
    const Type *target = node.isConverted ? node.expected : parent.type;
    return target == to || (target->isNumber() && preservesValue(from, to));
  }
  const bool isOperand = parent.kind == Kind::Binary || parent.kind == Kind::Assignment;
  if (!isOperand || startsWith(parent.text, "<<") || startsWith(parent.text, ">>"))
    return false;
  // The other operand must be the user's own, since a hole there might lean on this one.
  const analysis::Syntax &other = parent.children[1 - positionAt(path, depth)];
  return !analysis::containsHole(other) && other.type->isNumber() && preservesValue(from, to) &&
         commonType(from, other.type) == commonType(to, other.type);
}

bool hasBareComma(std::string_view text) {
  int depth = 0;
  return llvm::any_of(text, [&](char c) {
    depth += int(c == '(') - int(c == ')');
    return depth == 0 && c == ',';
  });
}

std::string asChild(const Path &path, const Code &code) {
  const analysis::Syntax &node = *path.back(), &parent = *path[path.size() - 2];
  const unsigned position = unsigned(positionAt(path, path.size() - 1));
  if (const std::optional<Op> op = analysis::operatorOf(parent))
    return asOperand(code, *op, position);
  switch (parent.kind) {
  case Kind::Parentheses:
  case Kind::Statement:
  case Kind::If:
  case Kind::Loop:
  case Kind::Switch:
    return code.text;
  case Kind::Unary:
    return atLeast(code, Precedence::Unary);
  case Kind::Cast:
    return atLeast(code,
                   node.range.end == parent.range.end ? Precedence::Unary : Precedence::Assignment);
  case Kind::Member:
  case Kind::Index:
  case Kind::Assignment:
  case Kind::Other:
    return atLeast(code, node.range.begin == parent.range.begin ? Precedence::Postfix
                                                                : Precedence::Assignment);
  default:
    return atLeast(code, node.isBareInMacro ? Precedence::Postfix : Precedence::Assignment);
  }
}

} // namespace

size_t positionAt(const Path &path, size_t depth) {
  return path[depth] - path[depth - 1]->children.data();
}

Precedence precedenceOf(const analysis::Syntax &node) {
  if (const std::optional<Op> op = analysis::operatorOf(node))
    return precedenceOf(*op);
  switch (node.kind) {
  case Kind::Binary:
    return Precedence::Comma;
  case Kind::Assignment:
  case Kind::Other:
    return Precedence::Assignment;
  case Kind::Cast:
  case Kind::Unary:
    return Precedence::Unary;
  case Kind::Constant:
    return startsWith(node.text, "(") || startsWith(node.text, "sizeof") ? Precedence::Unary
                                                                         : Precedence::Postfix;
  case Kind::Call:
    return startsWith(node.text, "new ") ? Precedence::Unary : Precedence::Postfix;
  default:
    return Precedence::Postfix;
  }
}

PrintStyle styleFor(const Sketch &sketch, const Hole &hole, const std::vector<Code> &arguments) {
  PrintStyle style{{}, sketch.isCxx, sketch.movesItself(), sketch.bracesEveryBody};
  for (const analysis::HoleInput &input : hole.inputs) {
    const Code whole = input.parameter < arguments.size()
                           ? arguments[input.parameter]
                           : Code{hole.parameters[input.parameter].name};
    style.inputs.push_back(
        input.path.empty() ? whole : Code{atLeast(whole, Precedence::Postfix) + input.path});
  }
  return style;
}

Code printAtUse(const Sketch &sketch, unsigned use, const TermPtr &term,
                const std::vector<Code> &arguments, const std::string &target) {
  PrintStyle style = styleFor(sketch, sketch.holes[sketch.holeOfUse[use]], arguments);
  style.target = target;
  Code code = printTerm(*adapt(sketch, use, term), style);
  const bool isMoved = style.movesItself && startsWith(code.text, "$");
  if (term->kind == Term::Kind::Input && term->type->isMoveOnly && !isMoved)
    code = {"std::move(" + code.text + ")"};
  return code;
}

TermPtr convertForContext(const Sketch &sketch, const Path &path, const TermPtr &term) {
  const Type *to = sketch.holes[sketch.holeOfUse[path.back()->index]].result;
  const bool isConversion = term->kind == Term::Kind::Operation && term->op == Op::Convert;
  const TermPtr inner = isConversion ? term->operands[0] : term;
  const analysis::Syntax &node = *path[outsideParentheses(path)];
  if (to->kind == Type::Kind::String && !node.isConverted &&
      (inner->type != to || inner->kind == Term::Kind::Constant))
    return makeCast(to, inner);
  if (!to->isNumber() || !inner->type->isNumber())
    return term;

  if (to == boolType() && inner->type != to) {
    // -Wint-in-bool-context suspects these as truth values.
    const bool isSuspect =
        inner->kind == Term::Kind::Operation &&
        (inner->op == Op::Multiply || inner->op == Op::ShiftLeft || inner->op == Op::Choose);
    if (!isSuspect && node.isConverted && node.expected == to)
      return term;
    return makeOperation(Op::NotEqual, {inner, makeNumber(intType(), 0)});
  }
  if (inner->kind == Term::Kind::Constant && inner->name.empty() && to->kind != Type::Kind::Enum) {
    const std::optional<Word> word = convert(inner->value.word, inner->type, to);
    const bool isPlain = to == boolType() || (node.isConverted && node.expected == to) ||
                         isCondition(path, outsideParentheses(path));
    return !word ? term : makeConstant(to, {*word}, isPlain ? "" : numberLiteral(*word, to));
  }
  // Overloads in C++ tell a char from an int.
  const Type *from = inner->type;
  const bool isSame = from == to || ((!sketch.isCxx || from == boolType()) &&
                                     promote(from) == promote(to) && preservesValue(from, to));
  return isSame || convertsUnasked(sketch, path, from, to) ? term : makeCast(to, inner);
}

std::string fitToContext(const Sketch &sketch, const Path &path, const Code &code) {
  std::string text = asChild(path, code);
  const Range range = path.back()->range;
  const std::string &source = sketch.grammar.file->text;
  const char before = source[range.begin - 1];
  const bool isInMacro =
      llvm::any_of(path, [](const analysis::Syntax *node) { return node->isMacro; });
  const bool joinsOperator =
      (before == text[0] && (before == '-' || before == '+' || before == '&')) ||
      (before == '/' && text[0] == '*');
  if (joinsOperator || (isInMacro && hasBareComma(text)))
    text = "(" + text + ")";
  return isLetterOrDigit(before) ? " " + text : text;
}

} // namespace yf::rewrite
