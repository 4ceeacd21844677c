#include "repair/Precedence.h"

#include "grammar/Lexer.h"
#include "grammar/Outline.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::repair {
namespace {

/// One declaration, such as "%left '+' '-'".
struct Level {
  std::string directive;
  std::vector<std::string> tokens; ///< As written, with any tag.
  std::optional<size_t> origin;    ///< The present declaration that it is, if it is unchanged.

  bool isPlain() const {
    return (directive == "%left" || directive == "%right") &&
           llvm::none_of(tokens, [](const std::string &token) {
             return token[0] == '<' || isDigit(token[0]);
           });
  }
};

/// The declarations, loosest first.
struct Table {
  std::vector<Level> levels;
  std::map<int, int> addedPrec; ///< A symbol for each rule that gets a %prec.
  float cost = 0;               ///< About how many things a maintainer would change.
};

class PrecedenceProposer {
public:
  PrecedenceProposer(const Grammar &grammar, const GroupingEvidence &evidence)
      : grammar(grammar), evidence(evidence) {
    Lexer lexer(std::string_view(grammar.file->text).substr(0, grammar.rulesSection.begin));
    bool isInLevel = false;
    for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next()) {
      if (token.text == "%left" || token.text == "%right" || token.text == "%nonassoc" ||
          token.text == "%precedence") {
        present.levels.push_back({std::string(token.text), {}, ranges.size()});
        ranges.push_back(token.range);
        isInLevel = true;
      } else if ((isInLevel &= token.isSymbol() || token.kind == Token::Kind::Tag ||
                               token.kind == Token::Kind::Number)) {
        present.levels.back().tokens.emplace_back(token.text);
        ranges.back().end = token.range.end;
      }
    }
    for (const std::vector<Nesting> &nestings : evidence.inFailing)
      for (const Nesting &nesting : nestings)
        if (isAmbiguous(grammar, nesting)) {
          operators.insert(
              {grammar.rules[nesting.rightRule].rhs[1], lastTokenOf(nesting.leftRule)});
          leftRules.insert(nesting.leftRule);
        }
  }

  std::vector<std::vector<Edit>> propose() const {
    std::vector<Table> tables = changesOf(present);
    // Two slips at once are tried only where the table is small.
    constexpr size_t maxPairs = 20'000;
    for (size_t i = 0, singles = tables.size(); i < singles && singles * singles <= maxPairs; ++i)
      llvm::append_range(tables, changesOf(Table(tables[i])));
    std::vector<std::pair<float, const Table *>> ranked;
    for (const Table &table : tables) {
      const auto isRegrouped = [&](const std::vector<Nesting> &nestings) {
        return llvm::any_of(nestings, [&](const Nesting &each) { return flips(table, each); });
      };
      // A passing example may print the same either way.
      if (llvm::all_of(evidence.inFailing, isRegrouped))
        ranked.emplace_back(table.cost +
                                std::log1p(float(llvm::count_if(evidence.inPassing, isRegrouped))) +
                                oddity(table),
                            &table);
    }
    llvm::stable_sort(ranked, llvm::less_first());
    std::vector<std::vector<Edit>> proposals;
    std::set<std::vector<bool>> effects;
    for (const auto &[cost, table] : ranked)
      if (effects.insert(effectOf(*table)).second)
        proposals.push_back(editsFor(*table));
    return proposals;
  }

private:
  int lastTokenOf(int number) const {
    const Rule &rule = grammar.rules[number];
    return rule.precedenceSymbol.value_or(rule.rhs.end()[-2]);
  }

  bool names(const std::string &token, int number) const {
    const Symbol &symbol = grammar.symbols[number];
    return token == symbol.identifier || symbolKey(token) == symbolKey(symbol.name);
  }

  std::optional<size_t> levelOf(const Table &table, int symbol) const {
    for (size_t i = 0; i < table.levels.size(); ++i)
      if (llvm::any_of(table.levels[i].tokens,
                       [&](const std::string &token) { return names(token, symbol); }))
        return i;
    return std::nullopt;
  }

  /// Bison shifts where it has no precedence to go by.
  bool goesLeft(const Table &table, int leftRule, int token) const {
    const auto added = table.addedPrec.find(leftRule);
    const auto left =
        levelOf(table, added == table.addedPrec.end() ? lastTokenOf(leftRule) : added->second);
    const auto right = levelOf(table, token);
    return left && right &&
           (left == right ? table.levels[*left].directive == "%left" : left > right);
  }

  bool flips(const Table &table, const Nesting &nesting) const {
    return isAmbiguous(grammar, nesting) &&
           goesLeft(table, nesting.leftRule, grammar.rules[nesting.rightRule].rhs[1]) !=
               nesting.goesLeft;
  }

  std::vector<bool> effectOf(const Table &table) const {
    std::vector<bool> effect;
    for (const auto *examples : {&evidence.inFailing, &evidence.inPassing})
      for (const std::vector<Nesting> &nestings : *examples)
        for (const Nesting &nesting : nestings)
          effect.push_back(flips(table, nesting));
    return effect;
  }

  /// How far the table departs from the order that C and school arithmetic share.
  float oddity(const Table &table) const {
    constexpr std::string_view usual[] = {"||", "&&", "== !=", "< > <= >=", "+ -", "* / %"};
    std::vector<std::pair<size_t, size_t>> ranks;
    float count = 0;
    for (int number = 0; number < int(grammar.symbols.size()); ++number)
      for (size_t rank = 0; rank < std::size(usual) && !grammar.symbols[number].literal.empty();
           ++rank)
        if ((" " + std::string(usual[rank]) + " ")
                .find(" " + grammar.symbols[number].literal + " ") != std::string::npos)
          if (const auto level = levelOf(table, number)) {
            ranks.emplace_back(rank, *level);
            count += table.levels[*level].directive == "%right";
          }
    for (const auto &[rank, level] : ranks)
      for (const auto &[otherRank, otherLevel] : ranks)
        count += (rank < otherRank) != (level < otherLevel);
    return std::log1p(count);
  }

  std::vector<Table> changesOf(const Table &table) const {
    std::vector<Table> tables;
    const auto add = [&](float cost) -> std::vector<Level> & {
      tables.push_back(table);
      tables.back().cost += cost;
      return tables.back().levels;
    };
    const size_t count = table.levels.size();
    std::set<size_t> involved;
    for (const int token : operators)
      if (const auto level = levelOf(table, token))
        involved.insert(*level);
    for (const size_t from : involved) {
      if (const Level &level = table.levels[from]; level.isPlain())
        add(1)[from] = {level.directive == "%left" ? "%right" : "%left", level.tokens};
      for (size_t to = 0; to < count; ++to) {
        if (to == from)
          continue;
        std::vector<Level> &moved = add(1 + 0.1F * std::fabs(float(to) - float(from)));
        moved.erase(moved.begin() + ptrdiff_t(from));
        moved.insert(moved.begin() + ptrdiff_t(to), table.levels[from]);
        if (involved.count(to) && from + 1 < to) {
          std::vector<Level> &swapped = add(1.5F);
          std::swap(swapped[from], swapped[to]);
        }
      }
    }
    for (const int token : operators)
      for (size_t place = 0; place <= 2 * count; ++place)
        for (const char *directive : {"%left", "%right"})
          if (!moveToken(add(place % 2 ? 1.5F : 2), token, place, directive))
            tables.pop_back();
    addPrecs(table, tables);
    return tables;
  }

  /// To a declaration if the place is odd, and else to one of its own between two.
  bool moveToken(std::vector<Level> &levels, int token, size_t place,
                 const std::string &directive) const {
    const Symbol &symbol = grammar.symbols[token];
    std::string spelling = symbol.identifier.empty() ? symbol.name : symbol.identifier;
    for (Level &level : levels)
      if (const auto found =
              llvm::find_if(level.tokens, [&](auto &each) { return names(each, token); });
          found != level.tokens.end()) {
        if (!level.isPlain() || (place % 2 && &level == &levels[place / 2]))
          return false;
        spelling = *found;
        level.tokens.erase(found);
        level.origin.reset();
      }
    if (place % 2 && (!levels[place / 2].isPlain() || levels[place / 2].directive != directive))
      return false;
    if (place % 2 == 0)
      levels.insert(levels.begin() + ptrdiff_t(place / 2), {directive});
    levels[place / 2].tokens.push_back(spelling);
    levels[place / 2].origin.reset();
    llvm::erase_if(levels, [](const Level &level) { return level.tokens.empty(); });
    return true;
  }

  /// A token that has a precedence and is in no rule is meant for a %prec.
  void addPrecs(const Table &table, std::vector<Table> &tables) const {
    for (int token = 0; token < int(grammar.symbols.size()); ++token) {
      const bool isUsed = llvm::any_of(
          grammar.rules, [&](const Rule &rule) { return llvm::is_contained(rule.rhs, token); });
      for (const int rule : isUsed || !levelOf(table, token) ? std::set<int>() : leftRules)
        if (!grammar.rules[rule].precedenceSymbol && grammar.rules[rule].rhs.size() == 2) {
          tables.push_back(table);
          tables.back().addedPrec[rule] = token;
          ++tables.back().cost;
        }
    }
  }

  std::string textOf(const Level &level) const {
    if (level.origin)
      return grammar.file->slice(ranges[*level.origin]);
    std::string text = level.directive;
    for (const std::string &token : level.tokens)
      text += " " + token;
    return text;
  }

  std::vector<Edit> editsFor(const Table &table) const {
    const std::string &text = grammar.file->text;
    const std::string newline = text.find("\r\n") == std::string::npos ? "\n" : "\r\n";
    std::vector<Edit> edits;
    const std::vector<Level> &levels = table.levels;
    size_t first = 0, ownEnd = levels.size(), presentEnd = ranges.size();
    while (first < std::min(ownEnd, presentEnd) && levels[first].origin == first)
      ++first;
    for (; first < std::min(ownEnd, presentEnd) && levels[ownEnd - 1].origin == presentEnd - 1;
         --ownEnd)
      --presentEnd;
    for (size_t i = first; i < std::max(ownEnd, presentEnd); ++i) {
      if (i < ownEnd && i < presentEnd) {
        edits.push_back({ranges[i], textOf(levels[i])});
      } else if (i < presentEnd) {
        edits.push_back({{ranges[i].begin, text.find('\n', ranges[i].end) + 1}, ""});
      } else {
        const size_t at = presentEnd > 0   ? text.find('\n', ranges[presentEnd - 1].end) + 1
                          : ranges.empty() ? text.rfind("%%", grammar.rulesSection.begin)
                                           : ranges[0].begin;
        edits.push_back({{at, at}, textOf(levels[i]) + newline});
      }
    }
    for (const auto &[number, token] : table.addedPrec) {
      const Rule &rule = grammar.rules[number];
      const size_t at =
          rule.action
              ? text.find_last_not_of(" \t\r\n", grammar.actions[*rule.action].range.begin - 1) + 1
              : rule.range.end;
      edits.push_back({{at, at}, " %prec " + grammar.symbols[token].name});
    }
    return edits;
  }

  const Grammar &grammar;
  const GroupingEvidence &evidence;
  Table present;
  std::vector<Range> ranges;          ///< Of the present declarations.
  std::set<int> operators, leftRules; ///< That the failing examples nest.
};

} // namespace

std::vector<std::vector<Edit>> proposePrecedenceEdits(const Grammar &grammar,
                                                      const GroupingEvidence &evidence) {
  return PrecedenceProposer(grammar, evidence).propose();
}

} // namespace yf::repair
