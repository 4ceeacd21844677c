#include "analysis/Declarations.h"

#include "analysis/LibraryMembers.h"
#include "analysis/Pass.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::analysis {
namespace {

/// What actions commonly call from the C and C++ libraries. None of them touches a file by name.
constexpr llvm::StringLiteral libraryFunctions[] = {
    "abs",    "asprintf", "atof",   "atoi",    "atol",    "fflush",         "fprintf",
    "printf", "putchar",  "puts",   "sprintf", "strcmp",  "strcasecmp",     "strcpy",
    "strcat", "strdup",   "strlen", "tolower", "toupper", "std::to_string", "malloc"};
constexpr llvm::StringLiteral libraryVariables[] = {"stdout", "stderr", "cout", "cerr"};

std::string fileOf(CXCursor cursor) {
  CXFile file = nullptr;
  clang_getFileLocation(clang_getCursorLocation(cursor), &file, nullptr, nullptr, nullptr);
  return take(clang_getFileName(file));
}

bool isGenerated(std::string_view name) {
  // Old programs have names with one underscore. With two, it is the compiler's or its library's.
  return startsWith(name, "__") || startsWith(name, "yy") || startsWith(name, "YY") ||
         startsWith(name, "yf_") || name.find("_YY") != std::string_view::npos;
}

bool isMutableReference(CXType type) {
  type = clang_getCanonicalType(type);
  return type.kind == CXType_LValueReference &&
         !clang_isConstQualifiedType(clang_getPointeeType(type));
}

/// Only through a reference does a store into a %parse-param reach the caller.
bool isResultReference(CXType type) {
  type = clang_getCanonicalType(type);
  return type.kind == CXType_LValueReference && canBeAssigned(clang_getPointeeType(type));
}

/// Whether the member keeps its class from being written as one value for each field, in braces.
bool spoilsAggregate(CXCursor member) {
  const CXType type = typeOf(member);
  return member.kind == CXCursor_CXXBaseSpecifier || clang_CXXMethod_isVirtual(member) ||
         clang_Cursor_isAnonymousRecordDecl(member) ||
         (member.kind == CXCursor_FieldDecl &&
          (!isUsable(member) || clang_getArrayElementType(type).kind != CXType_Invalid));
}

/// `words` are a macro's name and its body.
std::optional<Word> numberIn(std::vector<std::string> words) {
  llvm::erase_if(words, [](const std::string &word) { return word == "(" || word == ")"; });
  int number = 0;
  return llvm::to_integer(llvm::join(words.begin() + 1, words.end(), ""), number, 0)
             ? std::optional(Word(number))
             : std::nullopt;
}

class DeclarationReader {
public:
  explicit DeclarationReader(Pass &pass) : pass(pass), types(pass.types) {}

  Declarations read() {
    visit(pass.unit.root(), [&](CXCursor cursor) { return note(cursor); });
    for (const llvm::StringLiteral name : libraryFunctions)
      for (const CXCursor function : pass.scope.functionsNamed(name.str()))
        if (function.kind == CXCursor_FunctionDecl)
          addFunction(function, DeclaredFunction::Kind::Free, nullptr);
    for (const auto &[name, macro] : pass.scope.macros)
      addMacro(name, macro);
    for (const CXCursor parameter : pass.scope.parserParameters())
      if (const Type *type = types.ofCursor(parameter))
        found.parserParameters.push_back(
            {nameOf(parameter), type, false, isResultReference(clang_getCursorType(parameter))});
    for (CXCursor scope = clang_getCursorSemanticParent(pass.scope.parserFunction);
         clang_isDeclaration(scope.kind); scope = clang_getCursorSemanticParent(scope))
      found.openNamespaces.insert(qualifiedName(scope));
    addLibraryMembers(types, found);
    return std::move(found);
  }

private:
  CXChildVisitResult note(CXCursor cursor) {
    isPastActions |= clang_equalCursors(cursor, pass.scope.parserFunction) != 0;
    if (isPastActions && cursor.kind == CXCursor_FunctionDecl && clang_isCursorDefinition(cursor) &&
        !isInSystemHeader(cursor) && !isGenerated(nameOf(cursor)) && nameOf(cursor) != "main" &&
        pass.scope.functionsNamed(nameOf(cursor)).empty())
      found.lateFunctions.insert(nameOf(cursor));
    if (isPastActions || !clang_isDeclaration(cursor.kind))
      return CXChildVisit_Continue;
    if (cursor.kind == CXCursor_LinkageSpec || cursor.kind == CXCursor_UnexposedDecl)
      return CXChildVisit_Recurse;
    if (isInSystemHeader(cursor)) {
      if (cursor.kind == CXCursor_VarDecl && llvm::is_contained(libraryVariables, nameOf(cursor)))
        addVariable(cursor);
      return cursor.kind == CXCursor_Namespace && endsWith(fileOf(cursor), "/iostream")
                 ? CXChildVisit_Recurse
                 : CXChildVisit_Continue;
    }
    const bool isDeprecated = clang_getCursorAvailability(cursor) == CXAvailability_Deprecated;
    return isUsable(cursor) && !isDeprecated ? noteUsersOwn(cursor) : CXChildVisit_Continue;
  }

  CXChildVisitResult noteUsersOwn(CXCursor cursor) {
    using Kind = DeclaredFunction::Kind;
    const auto owner = [&] { return types.ofCursor(clang_getCursorSemanticParent(cursor)); };
    switch (cursor.kind) {
    case CXCursor_Namespace:
    case CXCursor_EnumDecl:
    case CXCursor_FriendDecl:
      return CXChildVisit_Recurse;
    case CXCursor_StructDecl:
    case CXCursor_ClassDecl:
    case CXCursor_UnionDecl:
      if (isParsersOwn(cursor))
        break;
      if (pass.sketch.isCxx && clang_isCursorDefinition(cursor))
        addImplicitConstructors(cursor);
      return CXChildVisit_Recurse;
    case CXCursor_UsingDirective:
      for (const CXCursor part : childrenOf(cursor))
        found.openNamespaces.insert(qualifiedName(clang_getCursorReferenced(part)));
      break;
    case CXCursor_UsingDeclaration:
      found.usedNames.insert(
          llvm::join(pass.unit.wordsOf(cursor), "").substr(std::strlen("using")));
      break;
    case CXCursor_FunctionDecl:
      addFunction(cursor, Kind::Free, nullptr);
      break;
    case CXCursor_CXXMethod:
      if (clang_CXXMethod_isStatic(cursor))
        addFunction(cursor, Kind::Free, nullptr);
      else
        addFunction(cursor, nameOf(cursor) == "operator[]" ? Kind::Subscript : Kind::Method,
                    owner());
      break;
    case CXCursor_Constructor:
      if (!isCopyOrMoveConstructor(cursor))
        addFunction(cursor, Kind::Constructor, owner());
      break;
    case CXCursor_FieldDecl:
      addField(cursor);
      break;
    case CXCursor_VarDecl:
      addVariable(cursor);
      break;
    case CXCursor_EnumConstantDecl:
      addEnumerator(cursor);
      break;
    default:
      break;
    }
    return CXChildVisit_Continue;
  }

  /// The class of a C++ parser, or one of Bison's structs other than the value and the location.
  bool isParsersOwn(CXCursor record) const {
    return clang_equalCursors(record, clang_getCursorSemanticParent(pass.scope.parserFunction)) ||
           startsWith(nameOf(record), "yy");
  }

  bool isNew(CXCursor cursor) { return seen.insert(take(clang_getCursorUSR(cursor))).second; }

  void addFunction(CXCursor cursor, DeclaredFunction::Kind kind, const Type *owner) {
    using Kind = DeclaredFunction::Kind;
    const std::string bare = nameOf(cursor);
    const bool isOperator = startsWith(bare, "operator") && !isIdentifier(bare);
    const bool isArithmetic =
        bare.size() == std::strlen("operator+") && std::strchr("+-*/", bare.back());
    if ((kind != Kind::Free && !owner) ||
        (isOperator && kind != Kind::Subscript && !isArithmetic) ||
        (isGenerated(bare) && bare != "yyerror") || bare == "main" || !isNew(cursor))
      return;
    const CXType signature = clang_getCursorType(cursor);
    DeclaredFunction function{kind, kind == Kind::Free ? types.spell(cursor) : bare, owner};
    function.result = types.ofValue(clang_getResultType(signature));
    function.returnsPlace = isMutableReference(clang_getResultType(signature));
    function.isVariadic =
        signature.kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(signature);
    function.isSystem = isInSystemHeader(cursor);
    function.file = noteFile(cursor);
    if (kind == Kind::Free)
      function.address = types.ofValue(signature);
    if (kind == Kind::Constructor && !completeConstructor(function, cursor))
      return;
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); ++i) {
      const CXCursor formal = clang_Cursor_getArgument(cursor, i);
      const CXType type = clang_getCursorType(formal);
      const Type *value = types.ofValue(type);
      const bool isBorrowed =
          value && value->isMoveOnly && clang_getCanonicalType(type).kind == CXType_LValueReference;
      function.formals.push_back({value, nameOf(formal), isMutableReference(type) || isBorrowed});
      if (!pass.sketch.isCxx || !llvm::is_contained(pass.unit.wordsOf(formal), "="))
        function.required = function.formals.size();
    }
    if (function.result && llvm::all_of(function.formals, [](auto &each) { return each.type; }))
      found.functions.push_back(std::move(function));
  }

  bool completeConstructor(DeclaredFunction &function, CXCursor cursor) {
    const CXCursor record = clang_getCursorSemanticParent(cursor);
    function.name = types.spell(record);
    function.result = function.owner;
    function.address = types.pointerTo(typeOf(record));
    return !clang_CXXRecord_isAbstract(record);
  }

  /// A class that declares no constructor is made from nothing, and an aggregate from its fields.
  void addImplicitConstructors(CXCursor record) {
    const Type *type = types.ofCursor(record);
    const Cursors members = childrenOf(record);
    if (!type || type->spelling.empty() || clang_CXXRecord_isAbstract(record) ||
        llvm::any_of(members, [](CXCursor each) { return each.kind == CXCursor_Constructor; }))
      return;
    DeclaredFunction function{DeclaredFunction::Kind::Constructor, types.spell(record), type, type,
                              types.pointerTo(typeOf(record))};
    function.file = noteFile(record);
    found.functions.push_back(function);
    if (record.kind == CXCursor_UnionDecl || llvm::any_of(members, spoilsAggregate))
      return;
    for (const CXCursor member : members)
      if (member.kind == CXCursor_FieldDecl) {
        function.formals.push_back({types.ofCursor(member), nameOf(member)});
        if (!function.formals.back().type)
          return;
        if (function.required == 0 || !hasInitialiser(member))
          function.required = function.formals.size();
      }
    function.name += "{}";
    if (!function.formals.empty())
      found.functions.push_back(std::move(function));
  }

  bool hasInitialiser(CXCursor field) const {
    return llvm::any_of(pass.unit.wordsOf(field),
                        [](const std::string &word) { return word == "=" || word == "{"; });
  }

  void addField(CXCursor cursor) {
    CXCursor record = clang_getCursorSemanticParent(cursor);
    while (clang_Cursor_isAnonymousRecordDecl(record))
      record = clang_getCursorSemanticParent(record);
    const Type *owner = types.ofCursor(record), *type = types.ofCursor(cursor);
    if (!owner || !type || nameOf(cursor).empty() || !isNew(cursor))
      return;
    found.fields.push_back(
        {owner, nameOf(cursor), type, canBeAssigned(clang_getCursorType(cursor))});
    addIndirect(type, clang_getPointeeType(typeOf(cursor)));
  }

  /// Nothing tells what such a function does, so only one from numbers to a number is trusted.
  void addIndirect(const Type *pointer, CXType signature) {
    if (signature.kind != CXType_FunctionProto && signature.kind != CXType_FunctionNoProto)
      return;
    DeclaredFunction function{DeclaredFunction::Kind::Indirect, "(*)", nullptr,
                              types.ofValue(clang_getResultType(signature)), pointer};
    if (signature.kind == CXType_FunctionNoProto)
      function.formals.push_back({function.result});
    for (int i = 0; i < clang_getNumArgTypes(signature); ++i)
      function.formals.push_back({types.ofValue(clang_getArgType(signature, unsigned(i)))});
    function.required = function.formals.size();
    const auto isNumber = [](const Formal &each) { return each.type && each.type->isNumber(); };
    if (function.required > 0 && isNumber({function.result}) &&
        llvm::all_of(function.formals, isNumber))
      found.functions.push_back(std::move(function));
  }

  /// With a prefix, Bison's yylval and its like are macros for other names.
  bool isRenamedByBison(const std::string &name) const {
    return llvm::any_of(std::array{"yylval", "yylloc", "yychar", "yynerrs", "yydebug"},
                        [&](const char *usual) {
                          const auto macro = pass.scope.macros.find(usual);
                          return macro != pass.scope.macros.end() &&
                                 llvm::is_contained(pass.unit.wordsOf(macro->second), name);
                        });
  }

  void addVariable(CXCursor cursor) {
    const Type *type = types.ofCursor(cursor);
    if (!type || isGenerated(nameOf(cursor)) || isRenamedByBison(nameOf(cursor)) || !isNew(cursor))
      return;
    const CXType declared = clang_getCursorType(cursor);
    found.values.push_back(
        {types.spell(cursor), type, type->isNumber() && clang_isConstQualifiedType(declared),
         isInSystemHeader(cursor) ? type->kind == Type::Kind::Object : canBeAssigned(declared),
         noteFile(cursor)});
    found.values.back().isGrammarsOwn = fileOf(cursor) == pass.unit.source.parserPath &&
                                        !clang_Cursor_hasVarDeclExternalStorage(cursor);
  }

  void addEnumerator(CXCursor cursor) {
    const CXCursor family = clang_getCursorSemanticParent(cursor);
    const Type *type = types.ofCursor(family);
    // The grammar tells more about its tokens than their enum does.
    const std::string name = nameOf(family);
    if (type && !isGenerated(nameOf(cursor)) && !endsWith(name, "tokentype") &&
        !endsWith(name, "symbol_kind_t") && isNew(cursor))
      found.values.push_back({types.spell(cursor), type, true, false,
                              take(clang_getCursorUSR(family)),
                              Word(clang_getEnumConstantDeclValue(cursor))});
  }

  /// Only a macro that is a plain number has a type that we can tell without using it.
  void addMacro(const std::string &name, CXCursor macro) {
    if (!pass.sketch.isCxx && isInSystemHeader(macro) && (name == "true" || name == "false"))
      found.values.push_back({name, boolType(), true, false, fileOf(macro), Word(name == "true")});
    if (isGenerated(name) || isInSystemHeader(macro) || clang_Cursor_isMacroFunctionLike(macro) ||
        fileOf(macro).empty())
      return;
    const std::vector<std::string> words = pass.unit.wordsOf(macro);
    const auto isNumeral = [](const std::string &word) {
      return word[0] == '\'' || (isDigit(word[0]) && word.find('.') == std::string::npos);
    };
    const auto isPartOfNumber = [&](const std::string &word) {
      return isNumeral(word) || word.find_first_not_of("()-+|<~") == std::string::npos;
    };
    const bool isConfiguration = startsWith(name, "HAVE_") || startsWith(name, "SIZEOF_");
    if (!isConfiguration && llvm::any_of(words, isNumeral) &&
        llvm::all_of(llvm::drop_begin(words), isPartOfNumber))
      found.values.push_back({name, intType(), true, false, noteFile(macro), numberIn(words)});
  }

  std::string noteFile(CXCursor cursor) {
    std::string file = fileOf(cursor);
    if (!isInSystemHeader(cursor) && file != pass.unit.source.parserPath &&
        files.insert(file).second)
      found.headers.insert(pass.unit.source.userPaths.apply(file));
    return file;
  }

  Pass &pass;
  TypeTable &types;
  Declarations found;
  std::set<std::string> seen, files;
  bool isPastActions = false;
};

} // namespace

Declarations readDeclarations(Pass &pass) { return DeclarationReader(pass).read(); }

} // namespace yf::analysis
