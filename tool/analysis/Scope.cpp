#include "analysis/Scope.h"

#include "analysis/Syntax.h"
#include "support/Text.h"

#include <algorithm>

namespace yf::analysis {
namespace {

bool isFunction(CXCursor cursor) {
  return cursor.kind == CXCursor_FunctionDecl || cursor.kind == CXCursor_FunctionTemplate ||
         cursor.kind == CXCursor_CXXMethod;
}

class ScopeReader {
public:
  ScopeReader(const ParsedUnit &unit, const std::vector<size_t> &braces, Scope &scope)
      : unit(unit), braces(braces), scope(scope) {}

  CXChildVisitResult note(CXCursor cursor) {
    if (clang_isPreprocessing(cursor.kind)) {
      notePreprocessing(cursor);
      return CXChildVisit_Continue;
    }
    if (!clang_Cursor_isNull(scope.parserFunction))
      return CXChildVisit_Continue;
    if (isFunction(cursor)) {
      noteFunction(cursor);
      return CXChildVisit_Continue;
    }
    // libclang 14 does not expose extern "C".
    if (cursor.kind == CXCursor_Namespace || cursor.kind == CXCursor_LinkageSpec ||
        cursor.kind == CXCursor_UnexposedDecl)
      return CXChildVisit_Recurse;
    return isInSystemHeader(cursor) ? CXChildVisit_Continue : noteUsersOwn(cursor);
  }

private:
  void notePreprocessing(CXCursor cursor) {
    if (cursor.kind == CXCursor_MacroDefinition) {
      const std::optional<Range> range = unit.rangeOf(cursor);
      if (!hasPassedActions && !(range && !braces.empty() && range->begin > braces.front()))
        scope.macros[nameOf(cursor)] = cursor;
    } else if (const std::optional<Range> range = unit.rangeOf(cursor);
               range && !braces.empty() && range->begin > braces.front()) {
      hasPassedActions = true;
      if (cursor.kind == CXCursor_MacroExpansion)
        scope.expansions[range->begin] = range->end;
    }
  }

  void noteFunction(CXCursor function) {
    const std::optional<Range> range = unit.rangeOf(function);
    if (range && !braces.empty() && range->contains({braces.front(), braces.front()}))
      findActions(function);
    else if (function.kind != CXCursor_CXXMethod || clang_CXXMethod_isStatic(function))
      scope.functions.emplace(nameOf(function), function);
  }

  void findActions(CXCursor function) {
    scope.parserFunction = function;
    visit(function, [&](CXCursor cursor) {
      const auto range = cursor.kind == CXCursor_CompoundStmt ? unit.rangeOf(cursor) : std::nullopt;
      if (!range || !std::binary_search(braces.begin(), braces.end(), range->begin))
        return CXChildVisit_Recurse;
      scope.actions[range->begin] = cursor;
      return CXChildVisit_Continue;
    });
  }

  CXChildVisitResult noteUsersOwn(CXCursor cursor) {
    switch (cursor.kind) {
    case CXCursor_TypedefDecl:
    case CXCursor_TypeAliasDecl:
      scope.typedefs.push_back(cursor);
      return CXChildVisit_Continue;
    case CXCursor_VarDecl:
    case CXCursor_EnumConstantDecl:
      scope.otherNames.push_back(nameOf(cursor));
      return CXChildVisit_Continue;
    case CXCursor_EnumDecl:
      if (nameOf(cursor) == "token_kind_type")
        scope.tokenEnum = cursor;
      return CXChildVisit_Recurse;
    case CXCursor_StructDecl:
    case CXCursor_ClassDecl:
      return CXChildVisit_Recurse;
    default:
      return CXChildVisit_Continue;
    }
  }

  const ParsedUnit &unit;
  const std::vector<size_t> &braces;
  Scope &scope;
  bool hasPassedActions = false;
};

} // namespace

Scope::Scope(const ParsedUnit &unit, const std::vector<size_t> &braces) {
  ScopeReader reader(unit, braces, *this);
  visit(unit.root(), [&](CXCursor cursor) { return reader.note(cursor); });
}

Cursors Scope::functionsNamed(const std::string &name) const {
  const auto [first, last] = functions.equal_range(unqualified(name));
  Cursors exact, partial;
  for (auto entry = first; entry != last; ++entry) {
    const std::string qualified = qualifiedName(entry->second);
    if (qualified == name)
      exact.push_back(entry->second);
    else if (endsWith(qualified, "::" + name) && !isInSystemHeader(entry->second))
      partial.push_back(entry->second);
  }
  return exact.empty() ? partial : exact;
}

Cursors Scope::parserParameters() const {
  const bool isMethod = parserFunction.kind == CXCursor_CXXMethod;
  Cursors parameters;
  for (const CXCursor child :
       childrenOf(isMethod ? clang_getCursorSemanticParent(parserFunction) : parserFunction)) {
    const std::string name = nameOf(child);
    if (child.kind == (isMethod ? CXCursor_FieldDecl : CXCursor_ParmDecl) && !name.empty() &&
        !startsWith(name, "yy"))
      parameters.push_back(child);
  }
  return parameters;
}

} // namespace yf::analysis
