// Expressions other than calls and macros.
#include "analysis/Reader.h"

#include "analysis/Literals.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;

} // namespace

Syntax ActionReader::read(CXCursor cursor) {
  Syntax node{Kind::Other, rangeOf(cursor).value_or(Range{whole.begin, whole.begin})};
  const bool isExpression = clang_isExpression(cursor.kind);
  const CXCursor own = withoutImplicit(cursor);
  node.type = isExpression ? reading.types.ofCursor(own) : voidType();
  if (const Atom *atom = atomAt(node.range))
    readAtom(node, own, *atom);
  else if (isMacroUse(node.range))
    readMacro(node, own);
  else
    readByKind(node, own);
  node.isAssignable = node.isAssignable && canBeAssigned(typeOf(own));
  node.expected = clang_equalCursors(cursor, own) ? node.type : reading.types.ofCursor(cursor);
  return node;
}

void ActionReader::readByKind(Syntax &node, CXCursor cursor) {
  const Cursors operands = operandsOf(cursor);
  switch (cursor.kind) {
  case CXCursor_IntegerLiteral:
  case CXCursor_FloatingLiteral:
  case CXCursor_CharacterLiteral:
  case CXCursor_StringLiteral:
  case CXCursor_CXXBoolLiteralExpr:
  case CXCursor_CXXNullPtrLiteralExpr:
  case CXCursor_UnaryExpr:
    readAsConstant(node, cursor);
    break;
  case CXCursor_DeclRefExpr:
    readName(node, cursor);
    break;
  case CXCursor_ParenExpr:
    if (readOperands(node, operands, 1)) {
      node.kind = Kind::Parentheses;
      node.isAssignable = node.children[0].isAssignable;
    }
    break;
  case CXCursor_UnaryOperator:
    readUnary(node, operands);
    break;
  case CXCursor_BinaryOperator:
  case CXCursor_CompoundAssignOperator:
  case CXCursor_ArraySubscriptExpr:
    readBinary(node, operands);
    break;
  case CXCursor_ConditionalOperator:
    if (readOperands(node, operands, 3)) {
      node.kind = Kind::Conditional;
      expect(node.children[0], boolType());
    }
    break;
  case CXCursor_MemberRefExpr:
    readMember(node, cursor);
    break;
  case CXCursor_InitListExpr:
    readList(node, cursor);
    break;
  case CXCursor_CompoundLiteralExpr:
  case CXCursor_CStyleCastExpr:
  case CXCursor_CXXStaticCastExpr:
  case CXCursor_CXXFunctionalCastExpr:
  case CXCursor_CXXReinterpretCastExpr:
  case CXCursor_CXXConstCastExpr:
  case CXCursor_CXXDynamicCastExpr:
    readCast(node, cursor);
    break;
  case CXCursor_CallExpr:
  case CXCursor_CXXNewExpr:
    if (!readOperatorCall(node, cursor))
      readCall(node, cursor);
    break;
  default:
    break;
  }
  if (node.kind == Kind::Other && node.children.empty())
    readParts(node, cursor);
}

/// Fails where a macro supplies part of the expression, so that its operands overlap in the text.
bool ActionReader::readOperands(Syntax &node, const Cursors &operands, size_t count) {
  size_t end = node.range.begin;
  for (const CXCursor operand : operands) {
    const std::optional<Range> range = rangeOf(operand);
    if (!range || range->begin < end || *range == node.range)
      return false;
    end = range->end;
  }
  if (operands.size() != count)
    return false;
  for (const CXCursor operand : operands)
    node.children.push_back(read(operand));
  return true;
}

bool ActionReader::readAsConstant(Syntax &node, CXCursor cursor) {
  node.constant = readConstant(cursor, written(node.range), reading.types);
  if (!node.constant)
    return false;
  node.kind = Kind::Constant;
  node.text = written(node.range);
  if (!node.constant->type->isNumber())
    node.type = node.constant->type;
  return true;
}

void ActionReader::readName(Syntax &node, CXCursor cursor) {
  const CXCursor named = clang_getCursorReferenced(cursor);
  const std::optional<size_t> offset = reading.unit.offsetOf(clang_getCursorLocation(named));
  node.isLocal = offset && whole.contains({*offset, *offset});
  if (!node.isLocal && readAsConstant(node, cursor))
    return;
  node.kind = Kind::Variable;
  node.text = written(node.range);
  node.isAssignable = named.kind == CXCursor_VarDecl || named.kind == CXCursor_ParmDecl ||
                      named.kind == CXCursor_FieldDecl;
}

void ActionReader::readUnary(Syntax &node, const Cursors &operands) {
  if (!readOperands(node, operands, 1))
    return;
  Syntax &operand = node.children[0];
  node.kind = Kind::Unary;
  node.text =
      tokens.wordAt(operand.range.begin > node.range.begin ? node.range.begin : operand.range.end);
  node.isAssignable = node.text == "*";
  if (node.text == "!")
    expect(operand, boolType());
}

void ActionReader::readBinary(Syntax &node, const Cursors &operands) {
  if (!readOperands(node, operands, 2))
    return;
  Syntax &left = node.children[0], &right = node.children[1];
  const std::string text = tokens.join({left.range.end, right.range.begin});
  if (text == "[") {
    node.kind = Kind::Index;
    node.isAssignable = true;
    return;
  }
  node.text = text;
  if (text == "," || binaryOpNamed(text)) {
    node.kind = Kind::Binary;
    if (text == "&&" || text == "||") {
      expect(left, boolType());
      expect(right, boolType());
    }
  } else if (!text.empty() && text.back() == '=') {
    node.kind = Kind::Assignment;
    node.type = left.type;
    if (text == "=")
      expect(right, left.type);
  }
}

void ActionReader::readMember(Syntax &node, CXCursor cursor) {
  const Cursors operands = operandsOf(cursor);
  // A member of the parser's class, such as a %parse-param, has no operand.
  if (operands.empty()) {
    readName(node, cursor);
  } else if (readOperands(node, {withoutImplicit(operands[0])}, 1)) {
    const size_t joint = tokens.indexAt(node.children[0].range.end);
    node.kind = Kind::Member;
    node.text = std::string(tokens.word(joint)).append(tokens.word(joint + 1));
    node.isAssignable = tokens.word(joint) == "->" || node.children[0].isAssignable;
  }
}

void ActionReader::readList(Syntax &node, CXCursor list) {
  node.kind = Kind::Aggregate;
  for (const CXCursor element : operandsOf(list)) {
    const std::optional<Range> range = rangeOf(element);
    if (!range || (!node.children.empty() && range->begin < node.children.back().range.end))
      continue;
    const std::string_view first = tokens.wordAt(range->begin);
    const Cursors designated = first == "." || first == "[" ? operandsOf(element) : Cursors();
    node.children.push_back(read(designated.empty() ? element : designated.back()));
  }
  if (node.type == voidType())
    node.type = nullptr;
  expectFields(node, node.type);
}

void ActionReader::readCast(Syntax &node, CXCursor cursor) {
  const Cursors operands = operandsOf(cursor);
  if (operands.empty() || (isNullPointer(cursor) && readAsConstant(node, cursor)))
    return;
  const CXCursor operand = withoutImplicit(operands.back());
  if (operand.kind == CXCursor_InitListExpr)
    readList(node, operand);
  else if (cursor.kind == CXCursor_CXXFunctionalCastExpr && node.type && !node.type->isNumber() &&
           !node.type->isPointer())
    readCall(node, cursor);
  else if (readOperands(node, {operands.back()}, 1))
    node.kind = Kind::Cast;
}

void ActionReader::expect(Syntax &node, const Type *type) const {
  if (!type)
    return;
  node.expected = type;
  node.isConverted = true;
  if (node.kind == Kind::Aggregate && !node.type) {
    node.type = type;
    expectFields(node, node.type);
  }
}

void ActionReader::expectFields(Syntax &aggregate, const Type *type) const {
  if (!type)
    return;
  const std::vector<Field> &fields = type->fields;
  size_t next = 0;
  for (Syntax &element : aggregate.children) {
    const size_t first = tokens.indexAt(element.range.begin);
    if (tokens.word(first - 1) == "=" && tokens.word(first - 3) == ".")
      next = llvm::find_if(
                 fields, [&](const Field &field) { return field.name == tokens.word(first - 2); }) -
             fields.begin();
    // An array's type is that of a pointer to its elements.
    if (type->isPointer() || type->isNumber())
      expect(element, type->isNumber() ? type : type->pointee);
    else if (next < fields.size())
      expect(element, fields[next++].type);
  }
}

} // namespace yf::analysis
