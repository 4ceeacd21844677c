#include "rules/Contrast.h"

#include "rules/Refusal.h"
#include "rules/Symbols.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rules {
namespace {

constexpr size_t maxSentences = 4000;
/// A token that no example has counts as so many, since its spelling is a guess.
constexpr size_t lengthOfUnfamiliar = 4;

/// Derives the shortest sentences that hold two rules, one right beneath the other.
class PairDeriver {
public:
  PairDeriver(const Grammar &grammar, const std::set<std::string> &familiar)
      : grammar(grammar), phrases(grammar.symbols.size()), contexts(grammar.symbols.size()) {
    for (int symbol = 0; symbol < int(grammar.symbols.size()); ++symbol)
      if (const Symbol &own = grammar.symbols[symbol];
          own.isTerminal && own.name != "error" && symbol != unknownToken)
        phrases[symbol] = {{symbol}, familiar.count(own.name) ? 1 : lengthOfUnfamiliar};
    contexts[grammar.rules[0].lhs] = {{gap}, 0};
    for (bool hasChanged = true; std::exchange(hasChanged, false);)
      for (const Rule &rule : grammar.rules) {
        hasChanged |= shorten(phrases[rule.lhs], expand(rule, SIZE_MAX, {}));
        for (size_t i = 0; i < rule.rhs.size(); ++i)
          hasChanged |=
              shorten(contexts[rule.rhs[i]], inContext(rule.lhs, expand(rule, i, Row{{gap}, 0})));
      }
  }

  void addAround(int number, std::set<std::pair<size_t, Sentence>> &sentences) const {
    const Rule &rule = grammar.rules[number];
    const auto add = [&](const Rule &upper, size_t position, const Rule &lower) {
      if (const Row whole =
              inContext(upper.lhs, expand(upper, position, expand(lower, SIZE_MAX, {})));
          whole.length < endless && sentences.size() < maxSentences)
        sentences.emplace(whole.length, whole.tokens);
    };
    add(rule, SIZE_MAX, rule);
    for (const Rule &other : grammar.rules) {
      for (size_t i = 0; i < rule.rhs.size(); ++i)
        if (leadsTo(rule.rhs[i], other.lhs))
          add(rule, i, other);
      for (size_t i = 0; i < other.rhs.size(); ++i)
        if (leadsTo(other.rhs[i], rule.lhs))
          add(other, i, rule);
    }
  }

private:
  static constexpr int gap = -1;
  static constexpr size_t endless = 200;
  struct Row {
    Sentence tokens;
    size_t length = endless;
  };

  static bool shorten(Row &row, Row other) {
    if (other.length >= row.length)
      return false;
    row = std::move(other);
    return true;
  }

  Row expand(const Rule &rule, size_t position, const Row &there) const {
    Row row{{}, 0};
    for (size_t i = 0; i < rule.rhs.size(); ++i) {
      const Row &part = i == position ? there : phrases[rule.rhs[i]];
      llvm::append_range(row.tokens, part.tokens);
      row.length += part.length;
    }
    return row;
  }

  Row inContext(int symbol, const Row &phrase) const {
    Row row{{}, contexts[symbol].length + phrase.length};
    for (const int token : contexts[symbol].tokens)
      llvm::append_range(row.tokens, token == gap ? phrase.tokens : Sentence{token});
    return row;
  }

  /// By rules of one symbol each.
  bool leadsTo(int from, int to) const {
    const auto [entry, isNew] = beneath.try_emplace(from, Sentence{from});
    Sentence &symbols = entry->second;
    for (size_t i = 0; isNew && i < symbols.size(); ++i)
      for (const Rule &rule : grammar.rules)
        if (rule.lhs == symbols[i] && rule.rhs.size() == 1 &&
            !llvm::is_contained(symbols, rule.rhs[0]))
          symbols.push_back(rule.rhs[0]);
    return llvm::is_contained(symbols, to);
  }

  const Grammar &grammar;
  std::vector<Row> phrases;  ///< The shortest of each symbol.
  std::vector<Row> contexts; ///< The shortest sentence with a gap for each.
  mutable std::map<int, Sentence> beneath;
};

/// By the name of each rule, how its conflicts are settled.
std::map<std::string, std::set<std::pair<std::string, Move>>> behaviourOf(const LrGrammar &parser) {
  std::vector<std::set<std::pair<std::string, Move>>> settled(parser.grammar.rules.size());
  for (const Automaton::State &state : parser.automaton.states)
    for (const Conflict &conflict : state.conflicts)
      settled[conflict.rule].emplace(parser.grammar.symbols[conflict.token].name, conflict.move);
  std::map<std::string, std::set<std::pair<std::string, Move>>> byName;
  for (int rule = 0; rule < int(settled.size()); ++rule)
    if (!isMidRule(parser.grammar.symbols[parser.grammar.rules[rule].lhs]))
      byName[nameOf(parser.grammar, rule)] = std::move(settled[rule]);
  return byName;
}

/// Sentences of `own`, around what it has and `other` lacks.
std::set<std::pair<size_t, Sentence>> sentencesOf(const LrGrammar &own, const LrGrammar &other,
                                                  const std::set<std::string> &familiar) {
  const PairDeriver deriver(own.grammar, familiar);
  const auto others = behaviourOf(other);
  std::set<std::pair<size_t, Sentence>> sentences;
  for (const bool isShared : {false, true})
    for (const auto &[name, settled] : behaviourOf(own))
      if (const auto found = others.find(name);
          isShared ? found != others.end() && found->second != settled : found == others.end())
        deriver.addAround(*findRule(own.grammar, name), sentences);
  return sentences;
}

} // namespace

std::vector<Contrast> findContrasts(const LrGrammar &first, const LrGrammar &second,
                                    const std::set<std::string> &familiar) {
  std::map<std::pair<size_t, std::vector<std::string>>, Contrast::Kind> found;
  for (const auto &[own, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    const Translation translate(own->grammar, other->grammar);
    for (const auto &[length, tokens] : sentencesOf(*own, *other, familiar)) {
      const Sentence translated = translate(tokens);
      const bool isOwn = parses(*own, tokens), isOthers = parses(*other, translated);
      if (isOwn == isOthers &&
          (!isOwn || runLr(*own, tokens).fingerprint == runLr(*other, translated).fingerprint))
        continue;
      std::vector<std::string> names;
      for (const int token : tokens)
        if (token != 0)
          names.push_back(own->grammar.symbols[token].name);
      using Kind = Contrast::Kind;
      found[{length, names}] = isOwn == isOthers           ? Kind::Regrouped
                               : isOwn == (own == &second) ? Kind::Accepted
                                                           : Kind::Refused;
    }
  }
  std::vector<Contrast> contrasts;
  contrasts.reserve(found.size());
  for (const auto &[key, kind] : found)
    contrasts.push_back({kind, key.second});
  return contrasts;
}

} // namespace yf::rules
