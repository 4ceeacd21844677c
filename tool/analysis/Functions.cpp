#include "analysis/Functions.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::analysis {
namespace {

using llvm::StringRef;

/// The lower-case words of a name: "freeNode" and "node_free" both have "free".
std::vector<std::string> wordsIn(StringRef name) {
  std::vector<std::string> words(1);
  char previous = 0;
  for (const char c : name) {
    const bool isCapital = c >= 'A' && c <= 'Z';
    const bool separates = c == '_' || !isLetter(c);
    if (separates || (isCapital && previous >= 'a' && previous <= 'z'))
      words.emplace_back();
    if (!separates)
      words.back() += isCapital ? char(c - 'A' + 'a') : c;
    previous = c;
  }
  return words;
}

bool seemsToFree(const Function &function) {
  return llvm::any_of(function.parameters, [](const Type *type) { return !type->isNumber(); }) &&
         namesARelease(function.name, function.result);
}

bool isParsersOwn(StringRef name) {
  return (startsWith(name, "yy") && !name.contains("::")) || startsWith(name, "YY") ||
         startsWith(name, "__builtin_") || name == "error" || name == "assert";
}

bool isLibraryPlumbing(const Function &function) {
  StringRef name = function.name;
  if (name == "std::move" || name == "move" || startsWith(name, "std::forward"))
    return true;
  name.consume_front("std::");
  return function.result == doubleType() && !function.isMacro && mathFunctionNamed(name);
}

} // namespace

bool namesARelease(const std::string &name, const Type *result) {
  return llvm::any_of(wordsIn(name), [&](StringRef word) {
    static constexpr StringRef others[] = {"destroy", "delete", "release", "dispose",
                                           "unref",   "decref", "dealloc", "fclose"};
    const bool frees = endsWith(word, "free") || (startsWith(word, "free") && word != "freeze");
    return endsWith(word, "realloc") ||
           ((frees || llvm::is_contained(others, word)) && !result->isPointer());
  });
}

bool FunctionPool::isVisibleOutsideActions(CXCursor declaration) const {
  if (declaration.kind == CXCursor_Constructor)
    return true;
  if (declaration.kind == CXCursor_CXXMethod)
    return clang_CXXMethod_isStatic(declaration);
  return declaration.kind == CXCursor_FunctionDecl && scope.functions.count(nameOf(declaration));
}

bool FunctionPool::addParameter(Function &function, CXType declared, const Type *argument,
                                bool isDeduced) {
  const CXType canonical = clang_getCanonicalType(declared);
  const Type *type = isDeduced ? argument : types.ofValue(canonical);
  if (!type || type == voidType() || type == types.unknown())
    return false;
  const bool isLvalue = canonical.kind == CXType_LValueReference;
  const bool isChanged =
      isLvalue && !isDeduced && !clang_isConstQualifiedType(clang_getPointeeType(canonical));
  // A term may pass a temporary, which such a parameter does not take.
  if (isChanged && type->kind != Type::Kind::Object)
    return false;
  function.parameters.push_back(type);
  function.movesArgument.push_back(
      !isLvalue && (type->isMoveOnly || (canonical.kind == CXType_RValueReference && !isDeduced)));
  return true;
}

const Function *FunctionPool::addCall(std::string name, CXCursor declaration, const Type *result,
                                      const std::vector<const Type *> &arguments) {
  if (!result || !isVisibleOutsideActions(declaration))
    return nullptr;
  Function function;
  function.name = std::move(name);
  function.result = result;
  const CXType signature = typeOf(declaration);
  const size_t fixed = size_t(std::max(0, clang_getNumArgTypes(signature)));
  const bool isDeduced =
      clang_getSpecializedCursorTemplate(declaration).kind == CXCursor_FunctionTemplate;
  for (unsigned i = 0; i < arguments.size(); ++i)
    if (!addParameter(function, clang_getArgType(signature, i), arguments[i],
                      isDeduced || i >= fixed))
      return nullptr;
  if (clang_isFunctionTypeVariadic(signature) && fixed > 0 && fixed <= arguments.size() &&
      function.parameters[fixed - 1]->kind == Type::Kind::CString)
    function.formatParameter = fixed - 1;
  return add(std::move(function));
}

const Function *FunctionPool::add(Function function) {
  function.isRequested = requested.count(function.name) != 0;
  const bool isPrefixedError = scope.macros.count("yyerror") && endsWith(function.name, "error");
  if (isLibraryPlumbing(function) ||
      (!function.isRequested &&
       (isParsersOwn(function.name) || isPrefixedError || seemsToFree(function))))
    return nullptr;
  for (auto [entry, last] = byName.equal_range(function.name); entry != last; ++entry)
    if (entry->second->parameters == function.parameters) {
      entry->second->isRequested = function.isRequested;
      return entry->second;
    }
  Function &added = storage.emplace_back(std::move(function));
  byName.emplace(added.name, &added);
  return &added;
}

} // namespace yf::analysis
