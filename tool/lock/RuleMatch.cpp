#include "lock/RuleMatch.h"

#include <set>

namespace yf::lock {
namespace {

using Names = std::set<std::string>;

struct Side {
  explicit Side(const Outline &outline) : outline(outline), isMatched(outline.rules.size()) {
    for (const WrittenRule &rule : outline.rules) {
      nonterminals.insert(rule.lhs);
      symbols.insert(rule.lhs);
      for (const WrittenItem &item : rule.items)
        symbols.insert(item.symbol);
    }
  }

  /// The rules that are still unmatched, by how they read with the symbols that count.
  template <class Counts>
  std::map<std::vector<std::string>, std::vector<size_t>> group(Counts counts) const {
    std::map<std::vector<std::string>, std::vector<size_t>> groups;
    for (size_t index = 0; index < outline.rules.size(); ++index) {
      const WrittenRule &rule = outline.rules[index];
      const auto spell = [&](const std::string &symbol) { return counts(symbol) ? symbol : "?"; };
      std::vector<std::string> key{spell(rule.lhs)};
      for (size_t i = 0; i < rule.length(); ++i)
        key.push_back(rule.items[i].isCode() ? "{}" : spell(rule.items[i].symbol));
      if (!isMatched[index])
        groups[key].push_back(index);
    }
    return groups;
  }

  const Outline &outline;
  std::vector<bool> isMatched;
  Names symbols, nonterminals;
};

} // namespace

std::vector<std::optional<size_t>> matchRules(const Outlined &grammar, const Outlined &lock) {
  Side now(grammar.outline), then(lock.outline);
  std::vector<std::optional<size_t>> matches(grammar.outline.rules.size());
  const auto matchBy = [&](const auto &counts, bool mayRepeat) {
    auto old = then.group(counts);
    for (const auto &[key, rules] : now.group(counts)) {
      const std::vector<size_t> &found = old[key];
      if (!mayRepeat && (rules.size() != 1 || found.size() != 1))
        continue;
      for (size_t i = 0; i < std::min(rules.size(), found.size()); ++i) {
        matches[rules[i]] = found[i];
        now.isMatched[rules[i]] = then.isMatched[found[i]] = true;
      }
    }
  };
  const auto isInBoth = [&](const std::string &symbol) {
    return now.symbols.count(symbol) != 0 && then.symbols.count(symbol) != 0;
  };
  matchBy([](const std::string &) { return true; }, true);
  // Symbols that have been renamed, and then rules that have moved to another level.
  if (std::find(now.isMatched.begin(), now.isMatched.end(), true) != now.isMatched.end() ||
      std::any_of(now.nonterminals.begin(), now.nonterminals.end(), isInBoth)) {
    matchBy(isInBoth, false);
    matchBy(
        [&](const std::string &symbol) {
          return now.nonterminals.count(symbol) == 0 && then.nonterminals.count(symbol) == 0;
        },
        false);
  }
  return matches;
}

} // namespace yf::lock
