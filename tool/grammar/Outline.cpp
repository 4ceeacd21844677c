#include "grammar/Outline.h"

#include "grammar/Lexer.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <deque>

namespace yf {
namespace {

using Kind = Token::Kind;

/// Bison still takes the old spellings with underscores.
std::string directiveName(const Token &token) {
  std::string name(token.text.substr(1));
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

bool belongsToRule(const std::string &directive) {
  return directive == "prec" || directive == "dprec" || directive == "merge" ||
         directive == "empty" || directive == "expect" || directive == "expect-rr";
}

bool isSetting(const std::string &directive) {
  constexpr std::array names = {
      "name-prefix", "header",   "defines",    "output",    "file-prefix",
      "skeleton",    "language", "glr-parser", "locations", "nondeterministic-parser",
      "pure-parser", "expect",   "expect-rr"};
  return std::find(names.begin(), names.end(), directive) != names.end();
}

class Scanner {
public:
  explicit Scanner(const SourcePtr &file) : file(file), lexer(file->text) {}

  Outline scan() {
    while (!atSectionEnd())
      if (const Token token = take(); token.kind == Kind::Directive)
        readDeclaration(token);
    outline.rulesSection.begin = take().range.end;
    while (!atSectionEnd())
      readRulePart();
    outline.rulesSection.end = peek().range.begin;
    outline.hasEpilogue = peek().kind == Kind::Separator;
    outline.lineDirectives = std::move(lexer.lineDirectives);
    return std::move(outline);
  }

private:
  const Token &peek(size_t distance = 0) {
    while (ahead.size() <= distance)
      ahead.push_back(lexer.next());
    return ahead[distance];
  }

  Token take() {
    peek();
    Token token = std::move(ahead.front());
    ahead.pop_front();
    return token;
  }

  bool atSectionEnd() { return peek().kind == Kind::End || peek().kind == Kind::Separator; }

  bool atRuleHead() {
    return peek().kind == Kind::Identifier && peek(peek(1).kind == Kind::Name ? 2 : 1).text == ":";
  }

  void readDeclaration(const Token &directive) {
    std::vector<Token> operands;
    while (!atSectionEnd() && peek().kind != Kind::Directive && peek().text != ";" && !atRuleHead())
      if (Token token = take(); token.kind != Kind::Other)
        operands.push_back(std::move(token));
    const std::string name = directiveName(directive);
    const Location where{
        file, {directive.range.begin, (operands.empty() ? directive : operands.back()).range.end}};
    const auto operand = [&](size_t i) { return i < operands.size() ? operands[i].content() : ""; };
    if (name == "define")
      outline.settings.push_back({operand(0), operand(1), where});
    else if (isSetting(name))
      outline.settings.push_back({name, operand(0), where});
    else if (name == "token" || name == "term")
      readAliases(operands);
    else if (name == "initial-action" || name == "destructor" || name == "printer")
      readSideCode(name, operands);
    if (name == "union" && !operands.empty())
      outline.unionBody = operands.back().range;
  }

  void readAliases(const std::vector<Token> &operands) {
    std::string_view named;
    for (const Token &token : operands) {
      if (token.kind == Kind::String && !named.empty())
        outline.aliases.emplace(token.content(), named);
      if (token.kind != Kind::Number)
        named = token.kind == Kind::Identifier || token.kind == Kind::Character ? token.text : "";
    }
  }

  void readSideCode(const std::string &directive, const std::vector<Token> &operands) {
    for (const Token &token : operands) {
      if (token.kind == Kind::Code)
        refuseHoles(readCode(token), "%" + directive);
      else if (directive == "destructor")
        outline.destructors.emplace(symbolKey(token.text), operands[0].text);
    }
  }

  void complain(Diagnostics diagnostics) {
    if (outline.problems.empty())
      outline.problems = std::move(diagnostics);
  }

  void refuseHoles(const WrittenItem &item, const std::string &place) {
    if (!item.holes.empty())
      complain(
          {error({file, item.holes[0].use.range},
                 "a hole cannot stand in " + place + "; holes belong in the actions of rules")});
  }

  void requireSemicolon(const WrittenItem &action, const std::vector<CodeToken> &code) {
    for (const WrittenHole &hole : action.holes) {
      const Range range = hole.use.range;
      const auto first =
          llvm::partition_point(code, [&](auto &token) { return token.range.begin < range.begin; });
      if (range.end == code.back().range.end && (first == code.begin() || first[-1].text == ";"))
        complain(
            {error({file, range}, "a hole for statements ends in a semicolon, as in { ?\?; }")});
    }
  }

  WrittenItem readCode(const Token &token) {
    WrittenItem item;
    item.kind = token.kind == Kind::Code ? WrittenItem::Kind::Action : WrittenItem::Kind::Predicate;
    item.range = token.range;
    for (const CodeToken &part : token.code) {
      if (part.kind == CodeToken::Kind::Reference) {
        item.references.push_back(part.range);
        outline.mentionsLocations |= part.text[0] == '@';
      }
    }
    try {
      if (outline.problems.empty())
        item.holes = findHoles(file, token.code);
    } catch (const Failure &failure) {
      complain(failure.diagnostics);
    }
    holeCount += item.holes.size();
    if (holeCount > maxHoleUses && !item.holes.empty())
      complain(
          {error({file, item.holes.back().use.range},
                 "there are more than " + plural(maxHoleUses, "hole") + ", which is the limit")});
    return item;
  }

  void readRulePart() {
    if (atRuleHead()) {
      lhs = take().text;
      if (peek().kind == Kind::Name)
        take();
      startRule(take());
      return;
    }
    const Token token = take();
    if (token.text == "|")
      startRule(token);
    else if (token.text == ";")
      isInRule = false;
    else if (token.kind == Kind::Directive && !(isInRule && belongsToRule(directiveName(token))))
      readDeclaration(token);
    else if (isInRule)
      extendRule(outline.rules.back(), token);
  }

  void startRule(const Token &opening) {
    outline.rules.push_back({std::string(lhs), {opening.range.end, opening.range.end}, {}});
    isInRule = true;
  }

  void extendRule(WrittenRule &rule, const Token &token) {
    rule.range = {rule.range.size() == 0 ? token.range.begin : rule.range.begin, token.range.end};
    if (token.isSymbol()) {
      const bool isQuoted = token.kind != Kind::Identifier;
      const std::string symbol(token.text);
      rule.items.push_back({isQuoted ? WrittenItem::Kind::Quoted : WrittenItem::Kind::Identifier,
                            token.range,
                            symbol,
                            symbol,
                            {},
                            {}});
    } else if (token.kind == Kind::Code || token.kind == Kind::Predicate) {
      rule.items.push_back(readCode(token));
      if (token.kind == Kind::Predicate)
        refuseHoles(rule.items.back(), "a predicate");
      else
        requireSemicolon(rule.items.back(), token.code);
    } else if (token.kind == Kind::Name && !rule.items.empty()) {
      rule.items.back().name = token.text;
    } else if (token.text == "%prec" && peek().isSymbol()) {
      rule.range.end = take().range.end;
    }
  }

  const SourcePtr &file;
  Lexer lexer;
  std::deque<Token> ahead;
  Outline outline;
  std::string_view lhs;
  bool isInRule = false;
  size_t holeCount = 0;
};

} // namespace

Outline scanOutline(const SourcePtr &file) { return Scanner(file).scan(); }

std::string symbolKey(std::string_view spelling) {
  const bool isQuoted = startsWith(spelling, "'") || startsWith(spelling, "\"");
  return isQuoted ? spelling[0] + decodeLiteral(spelling) : std::string(spelling);
}

} // namespace yf
