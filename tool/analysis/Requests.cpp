#include "analysis/Requests.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::analysis {
namespace {

using Types = std::vector<const Type *>;

constexpr size_t maxTrialsOfName = 256;

bool isName(const std::string &text) {
  return !text.empty() && (isLetter(text[0]) || text[0] == ':') && llvm::all_of(text, [](char c) {
    return isLetterOrDigit(c) || std::string_view(":<>.-* ").find(c) != std::string_view::npos;
  });
}

/// Where to ask about a name that need not be a variable.
std::optional<unsigned> somePlace(const Pass &pass) {
  return pass.sketch.holes.empty() ? std::nullopt : std::optional(0U);
}

Types typesInPlay(const Sketch &sketch) {
  Types types;
  const auto add = [&](const Type *type) {
    if (type && type != voidType() && !type->spelling.empty() && !llvm::is_contained(types, type))
      types.push_back(type);
  };
  for (const Hole &hole : sketch.holes) {
    for (const Parameter &parameter : hole.parameters)
      add(parameter.type);
    add(hole.result);
  }
  add(intType());
  add(sketch.literalType);
  return types;
}

/// The numbers of arguments to try for a macro or template; none for any other name.
std::vector<size_t> aritiesOf(const Pass &pass, const std::string &name) {
  const auto macro = pass.scope.macros.find(name);
  if (macro != pass.scope.macros.end() && clang_Cursor_isMacroFunctionLike(macro->second)) {
    const std::vector<std::string> words = pass.unit.wordsOf(macro->second);
    const auto close = llvm::find(words, ")");
    const size_t count = close - words.begin() <= 2 ? 0 : 1 + std::count(words.begin(), close, ",");
    return *std::prev(close) == "..." ? std::vector{count - 1, count} : std::vector{count};
  }
  const bool isTemplate =
      llvm::any_of(pass.scope.functionsNamed(name.substr(0, name.find('<'))),
                   [](CXCursor function) { return function.kind == CXCursor_FunctionTemplate; });
  return isTemplate || startsWith(name, "new ") ? std::vector<size_t>{0, 1, 2, 3}
                                                : std::vector<size_t>{};
}

void addTrials(Queries &trials, const std::string &name, size_t arity, const Types &types) {
  size_t count = 1;
  for (size_t i = 0; i < arity; ++i)
    count = std::min(count * types.size(), maxTrialsOfName);
  for (size_t trial = 0; trial < count; ++trial) {
    std::string call = name + "(";
    for (size_t i = 0, rest = trial; i < arity; ++i, rest /= types.size()) {
      const Type *type = types[rest % types.size()];
      const std::string value = valueOfType(type->spelling);
      call += (i ? ", " : "") + (type->isMoveOnly ? "std::move" + value : value);
    }
    trials.push_back(call + ")");
  }
}

void addDeclared(Pass &pass, const std::string &name, CXCursor function) {
  const CXType signature = clang_getCursorType(function);
  const Type *result = pass.types.ofValue(clang_getResultType(signature));
  Types arguments;
  for (int i = 0; i < clang_getNumArgTypes(signature); ++i)
    arguments.push_back(pass.types.ofValue(clang_getArgType(signature, i)));
  const bool wasSeen = pass.functions.has(name);
  if (!clang_isFunctionTypeVariadic(signature) || !wasSeen)
    pass.functions.addCall(name, function, result, arguments);
  if (!clang_isFunctionTypeVariadic(signature) || arguments.empty())
    return;
  arguments.push_back(nullptr);
  for (const Type *type : typesInPlay(pass.sketch))
    if (type->isNumber() || type->isPointer()) {
      arguments.back() = type;
      pass.functions.addCall(name, function, result, arguments);
    }
}

std::string suggestionFor(const Pass &pass, llvm::StringRef name) {
  std::string best;
  unsigned least = unsigned(name.size()) / 3 + 2;
  const auto consider = [&](const std::string &candidate, bool isUsersOwn) {
    const unsigned distance = name.edit_distance(candidate, true, least) + (isUsersOwn ? 0 : 1);
    if (distance < least && candidate != name) {
      least = distance;
      best = candidate;
    }
  };
  for (const auto &[candidate, cursor] : pass.scope.functions)
    consider(candidate, !isInSystemHeader(cursor));
  for (const auto &[candidate, cursor] : pass.scope.macros)
    consider(candidate, !isInSystemHeader(cursor));
  for (const std::string &candidate : pass.scope.otherNames)
    consider(candidate, true);
  return best.empty() ? "It must be declared in the prologue, or in a header that it includes."
                      : "Did you mean " + quote(best) + "?";
}

/// Whether it is in scope at some hole. One that the hole lists as an argument needs no more.
bool isVariable(Pass &pass, const std::string &name) {
  const auto isAt = [&](std::optional<unsigned> use) {
    const std::optional<Syntax> value = pass.askValue(name, use);
    return value && (value->kind == Syntax::Kind::Variable || value->kind == Syntax::Kind::Member);
  };
  for (unsigned use = 0; use < pass.sketch.grammar.holes.size(); ++use)
    if (isAt(use))
      return true;
  return isAt(std::nullopt);
}

/// Whether it names a class that can be made, a member, or a function of any signature.
bool isDeclared(const Declarations &declarations, llvm::StringRef name) {
  const auto lastPart = [](llvm::StringRef text) {
    return text.substr(text.find_last_of(": .>") + 1);
  };
  const auto isNamed = [&](const auto &each) { return lastPart(each.name) == lastPart(name); };
  return llvm::any_of(declarations.functions, isNamed) ||
         llvm::any_of(declarations.fields, isNamed);
}

} // namespace

void planRequests(ProbePlan &plan, const std::vector<std::string> &names) {
  for (const std::string &name : names)
    if (!isName(name) || name.find("*/") != std::string::npos)
      throw Failure::badInput({}, "--use needs names, and " + quote(name) + " is not one");
  for (Queries &queries : plan.atHole)
    llvm::append_range(queries, names);
  if (plan.atHole.empty())
    llvm::append_range(plan.anywhere, names);
}

Queries trialCalls(Pass &pass, const std::vector<std::string> &names) {
  Queries trials;
  for (const std::string &name : names)
    if (!pass.functions.has(name))
      for (const size_t arity : aritiesOf(pass, name))
        addTrials(trials, name, arity, typesInPlay(pass.sketch));
  return trials;
}

Terms resolveRequests(Pass &pass, const std::vector<std::string> &names, const Queries &trials) {
  // Reading a call adds its function.
  for (const std::string &trial : trials)
    pass.ask(trial, std::nullopt);
  Terms constants;
  for (const std::string &name : names) {
    const std::optional<Syntax> value = pass.askValue(name, somePlace(pass));
    if (value && value->constant) {
      constants.push_back(value->constant);
      continue;
    }
    const Cursors declared = pass.scope.functionsNamed(name);
    for (const CXCursor function : declared)
      addDeclared(pass, name, function);
    const bool isMath = !declared.empty() && mathFunctionNamed(unqualified(name));
    if (isMath || pass.functions.has(name) || (declared.empty() && isVariable(pass, name)) ||
        isDeclared(pass.sketch.declarations, name))
      continue;
    if (!declared.empty() || !aritiesOf(pass, name).empty())
      throw Failure::badInput({}, "--use names " + quote(name) + ", but holes cannot call it",
                              "It must take values of the types that the holes have, and must "
                              "neither assign to an argument nor jump.");
    pass.fail(error({}, "--use names " + quote(name) + ", which the actions cannot see",
                    suggestionFor(pass, name)));
  }
  return constants;
}

} // namespace yf::analysis
