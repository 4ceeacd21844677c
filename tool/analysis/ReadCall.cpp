// Calls of functions, constructors, overloaded operators and macros.
#include "analysis/Reader.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;

/// The function that is called; or, where a hole is among the arguments, each that may be.
Cursors calleesOf(CXCursor call) {
  const Cursors operands = operandsOf(call);
  if (call.kind != CXCursor_CallExpr) {
    const CXCursor constructor =
        operands.empty() ? call : clang_getCursorReferenced(operands.back());
    return constructor.kind == CXCursor_Constructor ? Cursors{constructor} : Cursors{};
  }
  if (const CXCursor callee = clang_getCursorReferenced(call); clang_isDeclaration(callee.kind))
    return {callee};
  if (operands.empty())
    return {};
  const CXCursor named = clang_getCursorReferenced(withoutImplicit(operands[0]));
  if (clang_isDeclaration(named.kind))
    return {named};
  Cursors overloads;
  for (unsigned i = 0; i < clang_getNumOverloadedDecls(named); ++i)
    overloads.push_back(clang_getOverloadedDecl(named, i));
  return overloads;
}

/// The constructors of the class that an expression makes, for want of the one that it calls.
Cursors constructorsOf(CXType made) {
  made = clang_getCanonicalType(made);
  Cursors members = childrenOf(
      clang_getTypeDeclaration(made.kind == CXType_Pointer ? clang_getPointeeType(made) : made));
  llvm::erase_if(members, [](CXCursor member) {
    return member.kind != CXCursor_Constructor || isCopyOrMoveConstructor(member);
  });
  return members;
}

CXType signatureOf(CXCursor callee) {
  const CXType type = typeOf(callee);
  return type.kind == CXType_Pointer ? clang_getPointeeType(type) : type;
}

bool isJump(CXCursor cursor) {
  return cursor.kind == CXCursor_GotoStmt || cursor.kind == CXCursor_ReturnStmt;
}

bool leavesStatement(CXCursor macro) {
  return macro.kind == CXCursor_BreakStmt || macro.kind == CXCursor_ContinueStmt ||
         anyWithin(macro, isJump);
}

bool isTransparent(CXCursor cursor) {
  return cursor.kind == CXCursor_ParenExpr || !clang_equalCursors(withoutImplicit(cursor), cursor);
}

} // namespace

bool ActionReader::readOperatorCall(Syntax &node, CXCursor cursor) {
  const int count = cursor.kind == CXCursor_CallExpr ? clang_Cursor_getNumArguments(cursor) : 0;
  Cursors operands;
  for (int i = 0; i < count; ++i)
    operands.push_back(clang_Cursor_getArgument(cursor, i));
  const std::optional<Range> first = operands.empty() ? std::nullopt : rangeOf(operands[0]);
  if (!first)
    return false;
  const std::string_view prefix = tokens.wordAt(node.range.begin);
  const bool startsWithOperand = first->begin == node.range.begin;
  if (startsWithOperand ? tokens.wordAt(first->end) == "("
                        : prefix.find_first_not_of("!~*&+-") != std::string_view::npos)
    return false;
  if (!startsWithOperand || tokens.indexAt(first->end) + 1 == tokens.indexAt(node.range.end))
    readUnary(node, {operands[0]});
  else
    readBinary(node, operands);
  node.isAssignable = false;
  return true;
}

void ActionReader::readArguments(Syntax &node, CXCursor cursor, Range list) {
  for (const CXCursor operand : operandsOf(cursor)) {
    const std::optional<Range> range = rangeOf(operand);
    if (!range || range->end <= list.begin)
      continue;
    if (!list.contains(*range))
      readArguments(node, operand, list);
    else if (node.children.empty() || range->begin >= node.children.back().range.end)
      node.children.push_back(read(operand));
  }
}

void ActionReader::readReceiver(Syntax &node, CXCursor call) {
  const Cursors operands = call.kind == CXCursor_CallExpr ? operandsOf(call) : Cursors();
  const CXCursor callee = operands.empty() ? call : withoutImplicit(operands[0]);
  const Cursors objects = callee.kind == CXCursor_MemberRefExpr ? operandsOf(callee) : Cursors();
  if (objects.size() != 1)
    return;
  const CXCursor object = withoutImplicit(objects[0]);
  const std::optional<Range> range = rangeOf(object);
  const std::string_view joint = range ? tokens.wordAt(range->end) : "";
  if ((joint == "." || joint == "->") && range->begin == node.range.begin)
    node.receiver.push_back(read(object));
}

/// The type on which all callees that can take this many arguments agree.
const Type *ActionReader::parameterType(const Cursors &callees, size_t position,
                                        size_t count) const {
  const bool someFitsExactly = llvm::any_of(callees, [&](CXCursor callee) {
    return clang_getNumArgTypes(signatureOf(callee)) == int(count);
  });
  const Type *agreed = nullptr;
  for (const CXCursor callee : callees) {
    const CXType signature = signatureOf(callee);
    if (someFitsExactly && clang_getNumArgTypes(signature) != int(count))
      continue;
    if (callee.kind == CXCursor_FunctionTemplate)
      return nullptr;
    const Type *type = reading.types.ofValue(clang_getArgType(signature, unsigned(position)));
    if (!type || (agreed && type != agreed))
      return nullptr;
    agreed = type;
  }
  return agreed;
}

/// The name as it can be written in any action, or nothing for a callee that is an expression.
std::string ActionReader::callableName(const std::string &name, CXCursor callee) const {
  if (callee.kind == CXCursor_Constructor)
    return startsWith(name, "new ") || name.find('(') == std::string::npos ? name : "";
  const std::string_view head = std::string_view(name).substr(0, name.find('<'));
  const bool isName = llvm::all_of(head, [](char c) { return isLetterOrDigit(c) || c == ':'; });
  return isName && name.find('$') == std::string::npos ? name : "";
}

void ActionReader::readCall(Syntax &node, CXCursor cursor) {
  const std::optional<Range> list = tokens.insideLastBrackets(node.range);
  if (!list || list->begin - 1 == node.range.begin)
    return;
  const Range head = tokens.trim({node.range.begin, list->begin - 1});
  const bool headHasHole = std::any_of(atoms.lower_bound(head.begin), atoms.lower_bound(head.end),
                                       [](auto &atom) { return atom.second.kind == Kind::Hole; });
  if (headHasHole)
    return;
  readArguments(node, cursor, *list);
  readReceiver(node, cursor);
  const bool hasBraces = tokens.wordAt(list->end) == "}";
  Cursors callees = calleesOf(cursor);
  if (callees.empty() && node.type)
    callees = constructorsOf(clang_getCursorType(cursor));
  std::vector<const Type *> arguments;
  for (Syntax &argument : node.children) {
    expect(argument, parameterType(callees, arguments.size(), node.children.size()));
    arguments.push_back(argument.type);
  }
  const bool isNew = cursor.kind == CXCursor_CXXNewExpr;
  if (hasBraces && callees.empty() && node.type)
    expectFields(node, isNew ? node.type->pointee : node.type);
  node.kind = hasBraces && !isNew ? Kind::Aggregate : Kind::Call;
  node.text = written(head);
  if (hasBraces || callees.size() != 1 || callees[0].kind == CXCursor_FunctionTemplate)
    return;
  if (!node.type)
    node.type = reading.types.ofValue(clang_getResultType(signatureOf(callees[0])));
  if (const std::string name = callableName(node.text, callees[0]); !name.empty())
    node.function = reading.functions.addCall(name, callees[0], node.type, arguments);
}

std::string ActionReader::functionBehind(const Syntax &macro, CXCursor cursor) const {
  while (isTransparent(cursor) && operandsOf(cursor).size() == 1)
    cursor = operandsOf(cursor)[0];
  if (cursor.kind != CXCursor_CallExpr ||
      clang_Cursor_getNumArguments(cursor) != int(macro.children.size()))
    return "";
  for (unsigned i = 0; i < macro.children.size(); ++i) {
    const Cursors path = pathTo(clang_Cursor_getArgument(cursor, i), macro.children[i].range);
    if (path.empty() || !std::all_of(path.begin(), path.end() - 1, isTransparent))
      return "";
  }
  const CXCursor callee = clang_getCursorReferenced(cursor);
  return callee.kind == CXCursor_FunctionDecl ? nameOf(callee) : "";
}

void ActionReader::readMacro(Syntax &node, CXCursor cursor) {
  node.isMacro = true;
  const std::optional<Range> list = tokens.insideLastBrackets(node.range);
  const bool isExpression = clang_isExpression(cursor.kind);
  if (!list && isExpression && readAsConstant(node, cursor))
    return;
  node.text = tokens.wordAt(node.range.begin);
  if (!list && isExpression && clang_getCursorReferenced(cursor).kind == CXCursor_VarDecl) {
    readName(node, cursor);
    return;
  }
  bool takesValues = true;
  for (const Range argument : list ? tokens.splitAtCommas(*list) : std::vector<Range>())
    takesValues = readMacroArgument(node, cursor, argument) && takesValues;
  node.kind = (list ? isJump(cursor) : leavesStatement(cursor)) ? Kind::Jump : Kind::Call;
  const bool isWhole = tokens.wordAt(node.range.end) == ";" || isExpression;
  if (!takesValues || !node.type || !isWhole || leavesStatement(cursor))
    return;
  Function macro{node.text, node.type};
  macro.isMacro = true;
  macro.standsFor = functionBehind(node, cursor);
  macro.hasParentheses = list.has_value();
  for (const Syntax &argument : node.children) {
    if (argument.constant && argument.constant->value.bytes.find('%') != std::string::npos)
      macro.formatParameter = macro.parameters.size();
    const bool keepsOwnType =
        !argument.expected || (argument.expected == boolType() && !argument.isConverted);
    macro.parameters.push_back(keepsOwnType ? argument.type : argument.expected);
  }
  node.function = reading.functions.add(std::move(macro));
}

bool ActionReader::readMacroArgument(Syntax &macro, CXCursor cursor, Range range) {
  const llvm::SaveAndRestore<std::vector<Range>> inArgument(macros, outermostMacros(range));
  const llvm::SaveAndRestore<bool> inMacro(isInMacroArgument, true);
  const Cursors path = pathTo(cursor, range);
  // It may be a type, a field's name, or half of a string.
  if (path.empty() || !(rangeOf(path.back()) == range)) {
    macro.children.push_back(
        {Kind::Other, range, reading.types.unknown(), reading.types.unknown()});
    return false;
  }
  Syntax &argument = macro.children.emplace_back(read(path.back()));
  size_t top = path.size() - 1;
  while (top > 0 && isTransparent(path[top - 1]))
    --top;
  const auto wrapsWith = [&](CXCursorKind kind, size_t end) {
    return std::any_of(path.begin() + ptrdiff_t(top), path.begin() + ptrdiff_t(end),
                       [&](CXCursor wrapper) { return wrapper.kind == kind; });
  };
  argument.isBareInMacro = !wrapsWith(CXCursor_ParenExpr, path.size() - 1) &&
                           (top == 0 || (path[top - 1].kind != CXCursor_CallExpr &&
                                         clang_isExpression(path[top - 1].kind)));
  if (argument.type)
    argument.expected = reading.types.ofCursor(path[top]);
  if (top > 0)
    expectFromMacroBody(argument, path[top - 1], path[top]);
  const bool isPlain = argument.type && isScalar(argument.type);
  const bool isUsedAsPlace =
      isPlain && argument.isAssignable && !wrapsWith(CXCursor_UnexposedExpr, path.size());
  return argument.type && !isUsedAsPlace;
}

void ActionReader::expectFromMacroBody(Syntax &argument, CXCursor user, CXCursor operand) {
  const Cursors operands = operandsOf(user);
  const size_t position =
      llvm::find_if(operands, [&](CXCursor each) { return clang_equalCursors(each, operand); }) -
      operands.begin();
  if (user.kind == CXCursor_CallExpr && position > 0) {
    expect(argument, parameterType(calleesOf(user), position - 1, operands.size() - 1));
  } else if (user.kind == CXCursor_VarDecl) {
    expect(argument, reading.types.ofCursor(user));
  } else if (position == 0 &&
             (user.kind == CXCursor_IfStmt || user.kind == CXCursor_ConditionalOperator)) {
    if (!argument.type)
      expect(argument, boolType());
  } else if (user.kind == CXCursor_BinaryOperator && position == 1 && !argument.type) {
    // The operator is hidden, but of those with a placeholder only "=" has its left side's type.
    const Type *left = reading.types.ofCursor(operands[0]);
    if (left && (left == reading.types.ofCursor(user) || !left->isNumber()))
      expect(argument, left);
  }
}

} // namespace yf::analysis
