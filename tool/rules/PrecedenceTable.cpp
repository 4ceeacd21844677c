#include "rules/PrecedenceTable.h"

#include "grammar/Lexer.h"
#include "grammar/PrecedenceLines.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::rules {

bool PrecedenceTable::Level::isPlain() const {
  return llvm::all_of(words, [](const Word &word) { return word.symbol >= 0; });
}

PrecedenceTable::PrecedenceTable(const RuleText &text)
    : ruleText(&text), ranges(findPrecedenceLines(text.grammar)) {
  const Grammar &grammar = text.grammar;
  for (const Range range : ranges) {
    Lexer lexer(std::string_view(grammar.file->text).substr(range.begin, range.size()));
    Level &level = levels.emplace_back(Level{std::string(lexer.next().text), {}, levels.size()});
    for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
      const auto named = llvm::find_if(grammar.symbols, [&](const Symbol &symbol) {
        return token.text == symbol.identifier || symbolKey(token.text) == symbolKey(symbol.name);
      });
      level.words.push_back({std::string(token.text), named == grammar.symbols.end()
                                                          ? -1
                                                          : int(named - grammar.symbols.begin())});
    }
  }
}

std::optional<size_t> PrecedenceTable::levelOf(int token) const {
  for (size_t i = 0; i < levels.size(); ++i)
    if (llvm::any_of(levels[i].words,
                     [&](const Level::Word &word) { return word.symbol == token; }))
      return i;
  return std::nullopt;
}

std::optional<int> PrecedenceTable::tokenOf(int number) const {
  const Grammar &grammar = ruleText->grammar;
  const Rule &rule = grammar.rules[number];
  if (const auto added = addedPrec.find(number); added != addedPrec.end())
    return added->second;
  if (rule.precedenceSymbol)
    return rule.precedenceSymbol;
  for (const int symbol : llvm::reverse(rule.rhs))
    if (grammar.symbols[symbol].isTerminal)
      return symbol;
  return std::nullopt;
}

std::optional<Move> PrecedenceTable::settle(int rule, int token) const {
  const std::optional<int> own = tokenOf(rule);
  const std::optional<size_t> left = own ? levelOf(*own) : std::nullopt, right = levelOf(token);
  if (!left || !right)
    return std::nullopt;
  if (left != right)
    return left > right ? Move::Reduce : Move::Shift;
  const std::string &directive = levels[*left].directive;
  if (directive == "%precedence")
    return std::nullopt;
  return directive == "%left" ? Move::Reduce : directive == "%right" ? Move::Shift : Move::Refuse;
}

float PrecedenceTable::oddity() const {
  const Grammar &grammar = ruleText->grammar;
  constexpr std::string_view usual[] = {"||", "&&", "== !=", "< > <= >=", "+ -", "* / %"};
  std::vector<std::pair<size_t, size_t>> ranks;
  float count = 0;
  for (int number = 0; number < int(grammar.symbols.size()); ++number)
    for (size_t rank = 0; rank < std::size(usual) && !grammar.symbols[number].literal.empty();
         ++rank)
      if ((" " + std::string(usual[rank]) + " ")
              .find(" " + grammar.symbols[number].literal + " ") != std::string::npos)
        if (const auto level = levelOf(number)) {
          ranks.emplace_back(rank, *level);
          count += levels[*level].directive == "%right" ||
                   (levels[*level].directive == "%nonassoc" &&
                    usual[rank].find('=') == std::string_view::npos);
        }
  for (const auto &[rank, level] : ranks)
    for (const auto &[otherRank, otherLevel] : ranks)
      count += (rank < otherRank) != (level < otherLevel);
  return std::log1p(count);
}

bool PrecedenceTable::moveTokens(const Sentence &tokens, size_t place,
                                 const std::string &directive) {
  if (place % 2 == 0)
    levels.insert(levels.begin() + ptrdiff_t(place / 2), {directive});
  Level &target = levels[place / 2];
  if (!target.isPlain() || target.directive != directive)
    return false;
  for (const int token : tokens) {
    Level::Word word{ruleText->spell(token), token};
    if (const std::optional<size_t> from = levelOf(token)) {
      Level &level = levels[*from];
      if (!level.isPlain() || &level == &target)
        return false;
      const auto found =
          llvm::find_if(level.words, [&](auto &each) { return each.symbol == token; });
      word = *found;
      level.words.erase(found);
      level.origin.reset();
    }
    target.words.push_back(word);
  }
  target.origin.reset();
  llvm::erase_if(levels, [](const Level &level) { return level.words.empty(); });
  return true;
}

std::string PrecedenceTable::textOf(const Level &level) const {
  if (level.origin) {
    const std::string own = ruleText->grammar.file->slice(ranges[*level.origin]);
    return level.directive + own.substr(skipWhile(own, 1, isLetter));
  }
  std::string text = level.directive;
  for (const Level::Word &word : level.words)
    text += " " + word.text;
  return text;
}

Edits PrecedenceTable::edits() const {
  const Grammar &grammar = ruleText->grammar;
  const std::string &text = grammar.file->text;

  Edits edits;
  const auto isKept = [&](size_t own, size_t present) {
    return levels[own].origin == present &&
           textOf(levels[own]) == grammar.file->slice(ranges[present]);
  };
  size_t first = 0, ownEnd = levels.size(), presentEnd = ranges.size();
  while (first < std::min(ownEnd, presentEnd) && isKept(first, first))
    ++first;
  for (; first < std::min(ownEnd, presentEnd) && isKept(ownEnd - 1, presentEnd - 1); --ownEnd)
    --presentEnd;
  for (size_t i = first; i < std::max(ownEnd, presentEnd); ++i) {
    if (i < ownEnd && i < presentEnd) {
      if (!isKept(i, i))
        edits.push_back({ranges[i], textOf(levels[i])});
    } else if (i < presentEnd) {
      edits.push_back({{ranges[i].begin, text.find('\n', ranges[i].end) + 1}, ""});
    } else {
      const size_t at = presentEnd > 0   ? text.find('\n', ranges[presentEnd - 1].end) + 1
                        : ranges.empty() ? text.rfind("%%", grammar.rulesSection.begin)
                                         : ranges[0].begin;
      edits.push_back({{at, at}, textOf(levels[i]) + ruleText->newline});
    }
  }
  for (const auto &[number, token] : addedPrec) {
    const Rule &rule = grammar.rules[number];
    const size_t at =
        rule.action
            ? text.find_last_not_of(" \t\r\n", grammar.actions[*rule.action].range.begin - 1) + 1
            : rule.range.end;
    edits.push_back({{at, at}, " %prec " + ruleText->spell(token)});
  }
  return edits;
}

} // namespace yf::rules
