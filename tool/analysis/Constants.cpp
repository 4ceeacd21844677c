#include "analysis/Constants.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

using Origin = NamedConstant::Origin;

class Collector {
public:
  explicit Collector(Pass &pass) : pass(pass), sketch(pass.sketch) {}

  void addTokens() {
    const Grammar &grammar = sketch.grammar;
    const CXCursor tokenEnum = pass.scope.tokenEnum;
    const bool isInClass = !clang_Cursor_isNull(tokenEnum);
    const Type *type = isInClass ? pass.types.ofCursor(tokenEnum) : intType();
    std::string prefix = grammar.setting("api.token.prefix").value_or("");
    if (isInClass)
      prefix.insert(0, pass.scope.parserFunction.kind == CXCursor_CXXMethod
                           ? "token::"
                           : qualifiedName(clang_getCursorSemanticParent(tokenEnum)) + "::");
    // Symbols 0 and 1 are the end of input and the error token.
    for (int i = 2; i < int(grammar.symbols.size()); ++i) {
      const Symbol &symbol = grammar.symbols[i];
      if (symbol.isTerminal && symbol.tokenNumber >= 0 && isIdentifier(symbol.identifier) &&
          symbol.identifier != "YYUNDEF") {
        const std::string name = prefix + symbol.identifier;
        tokenNames.insert(unqualified(name));
        add(makeConstant(type, {Word(symbol.tokenNumber)}, name), Origin::Token, i);
      }
    }
  }

  void addFromActions() {
    forEachNode(sketch.actions, [&](const Syntax &node) {
      if (!node.constant || node.text.find_first_of("$@") < node.text.find_first_of("\"'"))
        return;
      if (isNull(*node.constant)) {
        ++nullCounts[{node.type, node.text}];
        nulls.push_back(node.constant);
      } else if (!isToken(node.constant->name)) {
        addEnumerators(node.constant->type);
        add(node.constant, Origin::Action);
      }
    });
  }

  void addEnumeratorsInPlay() {
    for (const Hole &hole : sketch.holes) {
      addEnumerators(hole.result);
      for (const HoleInput &input : hole.inputs)
        addEnumerators(input.type);
    }
    for (const Function &function : sketch.functions)
      for (const Type *type : function.parameters)
        addEnumerators(type);
  }

  void addRequested(const TermPtr &constant) {
    if (isNull(*constant)) {
      nullCounts[{constant->type, constant->name}] += 1 << 20;
      nulls.push_back(constant);
      return;
    }
    const auto known = llvm::find_if(sketch.constants, [&](const NamedConstant &other) {
      return other.term->name == constant->name && other.term->value == constant->value;
    });
    if (known == sketch.constants.end())
      add(constant, Origin::Requested);
    else
      known->origin = Origin::Requested;
  }

  void chooseNulls() {
    llvm::stable_sort(nulls, [&](const TermPtr &left, const TermPtr &right) {
      return nullCounts[{left->type, left->name}] > nullCounts[{right->type, right->name}];
    });
    addNullMacros();
    for (const TermPtr &null : nulls)
      if (null->type == pass.types.voidPointer() && sketch.nullSpelling.empty() &&
          isIdentifier(null->name))
        sketch.nullSpelling = null->name;
      else if (isIdentifier(null->name) && null->type != pass.types.voidPointer() &&
               llvm::none_of(sketch.typedNulls,
                             [&](auto &kept) { return kept->type == null->type; }))
        sketch.typedNulls.push_back(null);
    if (sketch.nullSpelling.empty())
      sketch.nullSpelling = sketch.isCxx                      ? "nullptr"
                            : pass.scope.macros.count("NULL") ? "NULL"
                                                              : "0";
  }

private:
  bool isToken(const std::string &name) const { return tokenNames.count(unqualified(name)) != 0; }

  void add(const TermPtr &term, Origin origin, std::optional<int> symbol = std::nullopt) {
    if (seen.emplace(term->type, term->name, term->value.word).second)
      sketch.constants.push_back({term, origin, symbol});
  }

  void addEnumerators(const Type *type) {
    if (!visited.insert(type).second)
      return;
    for (const Enumerator &enumerator : type->enumerators) {
      const bool isBisons =
          unqualified(enumerator.name).find("YY") != std::string::npos && !type->spelling.empty();
      if (!isBisons &&
          !(isToken(enumerator.name) && type->spelling.find("token") != std::string::npos))
        add(makeConstant(type, {Word(enumerator.value)}, enumerator.name), Origin::Enumerator);
    }
    if (type->kind == Type::Kind::Struct)
      for (const Field &field : type->fields)
        addEnumerators(field.type);
  }

  /// "#define NIL ((Node *)0)" counts even when the holes have replaced its every use.
  void addNullMacros() {
    std::map<std::string, const Type *> pointers;
    for (const Type &type : sketch.types)
      if (type.isPointer() && !type.pointsToConst && type.pointee != voidType())
        pointers.emplace(type.spelling, &type);
    for (const auto &[name, macro] : pass.scope.macros) {
      if (isInSystemHeader(macro) || clang_Cursor_isMacroFunctionLike(macro) ||
          startsWith(name, "__") || startsWith(name, "YY"))
        continue;
      std::vector<std::string> words = pass.unit.wordsOf(macro);
      llvm::erase_if(words,
                     [](auto &word) { return word == "(" || word == ")" || word == "struct"; });
      if (words.size() != 4 || words[2] != "*" || (words[3] != "0" && words[3] != "NULL"))
        continue;
      for (const char *keyword : {"", "struct "})
        if (const auto type = pointers.find(keyword + words[1] + " *"); type != pointers.end())
          nulls.push_back(makeConstant(type->second, {}, name));
    }
  }

  Pass &pass;
  Sketch &sketch;
  std::set<std::string> tokenNames;
  std::set<std::tuple<const Type *, std::string, Word>> seen;
  std::set<const Type *> visited;
  Terms nulls;
  std::map<std::pair<const Type *, std::string>, int> nullCounts;
};

void collectMath(Pass &pass) {
  for (const MathFunction &math : mathFunctions())
    if (pass.unit.source.linksLibm &&
        llvm::any_of(pass.scope.functionsNamed(math.name), [&](CXCursor function) {
          return clang_getCursorResultType(function).kind == CXType_Double;
        }))
      pass.sketch.math.push_back(&math);
}

} // namespace

void qualifyAsActionsDo(Sketch &sketch) {
  std::map<const Type *, std::string> qualifiers;
  forEachNode(sketch.actions, [&](const Syntax &node) {
    if (node.kind != Syntax::Kind::Constant || !node.constant || !node.type)
      return;
    const std::string written = sketch.grammar.file->slice(node.range);
    if (llvm::any_of(node.type->enumerators, [&](const Enumerator &each) {
          return unqualified(each.name) == unqualified(written);
        }))
      qualifiers.try_emplace(node.type, written.substr(0, written.rfind(':') + 1));
  });
  const auto qualify = [&](const Type *type, std::string &name) {
    if (const auto found = qualifiers.find(type); found != qualifiers.end())
      name = found->second + unqualified(name);
  };
  for (Type &type : sketch.types)
    for (Enumerator &enumerator : type.enumerators)
      qualify(&type, enumerator.name);
  for (DeclaredValue &value : sketch.declarations.values)
    if (value.number)
      qualify(value.type, value.name);
}

void collectConstants(Pass &pass, const Terms &requested) {
  Collector collector(pass);
  collector.addTokens();
  collector.addFromActions();
  collector.addEnumeratorsInPlay();
  for (const TermPtr &constant : requested)
    collector.addRequested(constant);
  collector.chooseNulls();
  collectMath(pass);
}

} // namespace yf::analysis
