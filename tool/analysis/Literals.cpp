#include "analysis/Literals.h"

#include "grammar/Lexer.h"
#include "support/Text.h"

namespace yf::analysis {
namespace {

/// The expression below parentheses and casts.
CXCursor coreOf(CXCursor expression, bool skipsCasts) {
  while (true) {
    expression = withoutImplicit(expression);
    const bool isCast =
        expression.kind == CXCursor_CStyleCastExpr || expression.kind == CXCursor_CXXStaticCastExpr;
    const Cursors operands = operandsOf(expression);
    if (operands.empty() || (expression.kind != CXCursor_ParenExpr && !(isCast && skipsCasts)))
      return expression;
    expression = operands.back();
  }
}

/// Clang respells a string literal as one piece, after any prefix.
std::string decodeString(std::string_view literal) {
  return decodeLiteral(literal.substr(std::min(literal.find('"'), literal.size())));
}

std::optional<long double> evaluateNumber(CXCursor expression) {
  CXEvalResult result = clang_Cursor_Evaluate(expression);
  if (!result)
    return std::nullopt;
  std::optional<long double> number;
  if (clang_EvalResult_getKind(result) == CXEval_Float)
    number = clang_EvalResult_getAsDouble(result);
  else if (clang_EvalResult_getKind(result) == CXEval_Int)
    number = clang_EvalResult_isUnsignedInt(result)
                 ? static_cast<long double>(clang_EvalResult_getAsUnsigned(result))
                 : static_cast<long double>(clang_EvalResult_getAsLongLong(result));
  clang_EvalResult_dispose(result);
  return number;
}

/// Clang folds "(x = 1, 2)" too, so a value alone does not make a constant.
bool mentionsState(CXCursor expression) {
  return anyWithin(expression, [](CXCursor part) {
    const CXCursor named = clang_getCursorReferenced(part);
    return part.kind == CXCursor_DeclRefExpr &&
           (named.kind == CXCursor_VarDecl || named.kind == CXCursor_ParmDecl) &&
           !clang_isConstQualifiedType(clang_getCursorType(named));
  });
}

bool isPlainNumber(const std::string &spelling) {
  const bool isOctal = spelling.size() > 1 && spelling[0] == '0' && isDigit(spelling[1]);
  return !isOctal && spelling.find_first_not_of("0123456789.") == std::string::npos;
}

} // namespace

bool isNullPointer(CXCursor expression) {
  const CXCursor core = coreOf(expression, true);
  if (core.kind == CXCursor_GNUNullExpr || core.kind == CXCursor_CXXNullPtrLiteralExpr)
    return true;
  const CXType type = clang_getCanonicalType(clang_getCursorType(withoutImplicit(expression)));
  return type.kind == CXType_Pointer && core.kind == CXCursor_IntegerLiteral &&
         evaluateNumber(core) == 0.0L;
}

TermPtr readConstant(CXCursor expression, const std::string &spelling, TypeTable &types) {
  const CXCursor core = coreOf(expression, false);
  const Type *type = types.ofCursor(expression);
  if (!type)
    return nullptr;
  if (isNullPointer(expression))
    return makeConstant(type->isPointer() ? type : types.voidPointer(), {}, spelling);
  if (core.kind == CXCursor_StringLiteral && type->kind == Type::Kind::CString)
    return makeConstant(types.literal(), {0, decodeString(nameOf(core)), true}, spelling);
  if (!type->isNumber() || mentionsState(expression))
    return nullptr;
  const std::optional<long double> number = evaluateNumber(expression);
  if (!number)
    return nullptr;
  // C gives an enumerator the type int, but a search needs to know its enum.
  if (const CXCursor named = clang_getCursorReferenced(core);
      named.kind == CXCursor_EnumConstantDecl)
    if (const Type *owner = types.ofCursor(clang_getCursorSemanticParent(named)))
      type = owner;
  return makeConstant(type, makeNumber(type, *number)->value,
                      isPlainNumber(spelling) ? "" : spelling);
}

} // namespace yf::analysis
