#include "dsl/DslFile.h"

#include "dsl/DslLexer.h"
#include "support/Diagnostic.h"
#include "support/Text.h"

#include <algorithm>
#include <map>
#include <set>

namespace yf::dsl {
namespace {

constexpr size_t maxFileSize = size_t(1) << 20;
constexpr size_t maxProductions = 5000;

using DslKind = DslToken::Kind;

class Parser {
public:
  explicit Parser(const SourcePtr &file) : file(file), tokens(tokenizeDsl(file)) {}

  std::vector<DslSection> parse() {
    if (accept("%version")) {
      if (peek().text != "1")
        fail(peek(), "this yacc-fill reads only version 1 of the DSL format");
      take();
    }
    std::vector<DslSection> sections;
    do
      sections.push_back(parseSection());
    while (peek().kind != DslKind::End);
    return sections;
  }

private:
  /// A production whose names can be looked up only once the section is complete.
  struct Pending {
    size_t nonterminal, production;
    const DslToken *token;
  };

  const DslToken &peek(size_t ahead = 0) const {
    return tokens[std::min(position + ahead, tokens.size() - 1)];
  }
  const DslToken &take() { return tokens[std::min(position++, tokens.size() - 1)]; }
  bool isAt(std::string_view text, size_t ahead = 0) const {
    const DslToken &token = peek(ahead);
    return token.text == text &&
           (token.kind == DslKind::Directive || token.kind == DslKind::Punctuation);
  }
  bool accept(std::string_view text) {
    const bool found = isAt(text);
    position += found ? 1 : 0;
    return found;
  }
  bool isAtRule() const { return peek().kind == DslKind::Name && isAt(":", 1); }

  [[noreturn]] void fail(const DslToken &token, const std::string &message,
                         const std::string &detail = {}) const {
    throw Failure::badInput({file, token.range}, message, detail);
  }

  std::vector<const DslToken *> parseNames(const std::string &what) {
    std::vector<const DslToken *> names;
    while (peek().kind == DslKind::Name && !isAtRule())
      names.push_back(&take());
    if (names.empty())
      fail(peek(), "expected the name of " + what);
    return names;
  }

  DslSection parseSection() {
    section = {};
    numbers.clear();
    pending.clear();
    declared.clear();
    const DslToken &first = peek();
    if (accept("%holes"))
      for (const DslToken *name : parseNames("a hole")) {
        if (!namedHoles.insert(name->text).second)
          fail(*name, "??" + name->text + " has a section already");
        section.holes.emplace_back(name->text, name->range);
      }
    while (peek().kind != DslKind::End && !isAt("%holes"))
      parseItem();
    if (section.nonterminals.empty())
      fail(first, "expected at least one rule, such as  E: %input | { E + E } ;");
    applyTypes();
    for (const Pending &entry : pending)
      findPlaces(section.nonterminals[entry.nonterminal].productions[entry.production],
                 *entry.token);
    return std::move(section);
  }

  void parseItem() {
    if (accept("%%") || accept(";"))
      return;
    if (accept("%type")) {
      const DslToken &type = take();
      if (type.kind != DslKind::Type)
        fail(type, "expected a type in angle brackets, as in  %type <double> E");
      for (const DslToken *name : parseNames("a nonterminal"))
        declared.emplace_back(name, &type);
    } else if (isAtRule()) {
      parseRule();
    } else if (peek().kind == DslKind::Directive) {
      fail(peek(), "unexpected directive " + quote(peek().text),
           "Outside a rule there are %holes, %type, and %version at the top.");
    } else {
      fail(peek(), "expected a rule, which starts with a name and ':'");
    }
  }

  void parseRule() {
    const DslToken &name = take();
    if (!isLetter(name.text[0]))
      fail(name, "a nonterminal's name cannot start with a digit");
    take();
    const auto [entry, isNew] = numbers.emplace(name.text, unsigned(section.nonterminals.size()));
    if (isNew)
      section.nonterminals.push_back({name.text, name.range});
    do
      parseProduction(entry->second);
    while (accept("|"));
    if (!isAtRule() && (peek().kind == DslKind::Name || peek().kind == DslKind::Code))
      fail(peek(), "expected '|' or ';'", "A production of several parts is C code in braces.");
  }

  void parseProduction(size_t nonterminal) {
    static const std::map<std::string, DslProduction::Kind> directives = {
        {"%input", DslProduction::Kind::AnyInput},
        {"%argument", DslProduction::Kind::AnyArgument},
        {"%constant", DslProduction::Kind::AnyConstant},
        {"%empty", DslProduction::Kind::Code}};
    const bool isName = peek().kind == DslKind::Name && !isAtRule();
    const DslToken &token = take();
    if (++productionCount > maxProductions)
      fail(token, "the file has more than " + std::to_string(maxProductions) + " productions");
    std::vector<DslProduction> &productions = section.nonterminals[nonterminal].productions;
    if (isName || token.kind == DslKind::Code) {
      pending.push_back({nonterminal, productions.size(), &token});
      productions.push_back({DslProduction::Kind::Code, token.range,
                             token.range.begin + (isName ? 0 : 1), token.text});
    } else if (const auto known = directives.find(token.text); known != directives.end()) {
      productions.push_back({known->second, token.range, token.range.begin});
    } else {
      fail(token, "expected a production",
           "That is C code in braces, a nonterminal, %input, %argument, %constant or %empty.");
    }
  }

  unsigned numberOf(const DslToken &name) const {
    const auto found = numbers.find(name.text);
    if (found == numbers.end())
      fail(name, "the nonterminal " + quote(name.text) + " has no rule in this section",
           "A constant or a variable of the program goes in braces.");
    return found->second;
  }

  void applyTypes() {
    for (const auto &[name, type] : declared) {
      DslNonterminal &nonterminal = section.nonterminals[numberOf(*name)];
      if (!nonterminal.type.empty())
        fail(*name, quote(name->text) + " has a type already");
      nonterminal.type = type->text;
      nonterminal.typeRange = type->range;
    }
  }

  void findPlaces(DslProduction &production, const DslToken &token) const {
    using Place = DslPlace::Kind;
    if (token.kind == DslKind::Name)
      production.places.push_back({Place::Nonterminal, numberOf(token), {0, token.text.size()}});
    for (const Range range : token.words) {
      const std::string word = token.text.substr(range.begin, range.size());
      if (word == "$$")
        production.places.push_back({Place::Result, 0, range});
      else if (word[0] == '$')
        production.places.push_back(
            {Place::Argument, unsigned(std::stoi(word.substr(1)) - 1), range});
      else if (const auto found = numbers.find(word); found != numbers.end())
        production.places.push_back({Place::Nonterminal, found->second, range});
      else if (startsWith(trimStart(std::string_view(token.text).substr(range.end)), "("))
        production.callees.push_back(word);
    }
  }

  const SourcePtr &file;
  const std::vector<DslToken> tokens;
  size_t position = 0;
  size_t productionCount = 0;
  std::set<std::string> namedHoles;

  DslSection section;
  std::map<std::string, unsigned> numbers;
  std::vector<Pending> pending;
  std::vector<std::pair<const DslToken *, const DslToken *>> declared; ///< Names and their types.
};

} // namespace

std::vector<DslSection> readDsl(const SourcePtr &file) {
  if (file->text.size() > maxFileSize)
    throw Failure::badInput({file, {}}, "a DSL file may have at most 1 MiB");
  return Parser(file).parse();
}

} // namespace yf::dsl
