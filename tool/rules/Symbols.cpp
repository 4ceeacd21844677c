#include "rules/Symbols.h"

#include "grammar/Outline.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rules {

bool isMidRule(const Symbol &symbol) {
  return startsWith(symbol.name, "@") || startsWith(symbol.name, "$@");
}

int hostOf(const Grammar &grammar, int rule) {
  const std::optional<int> action = grammar.rules[rule].action;
  return action ? grammar.actions[*action].hostRule : rule;
}

Sentence writtenSymbols(const Grammar &grammar, int rule) {
  Sentence symbols = grammar.rules[rule].rhs;
  llvm::erase_if(symbols, [&](int symbol) { return isMidRule(grammar.symbols[symbol]); });
  return symbols;
}

std::string nameOf(const Grammar &grammar, int lhs, const Sentence &rhs) {
  std::string text = grammar.symbols[lhs].name + ":";
  for (const int symbol : rhs)
    text.append(" ").append(grammar.symbols[symbol].name);
  return rhs.empty() ? text + " %empty" : text;
}

std::string nameOf(const Grammar &grammar, int rule) {
  return nameOf(grammar, grammar.rules[rule].lhs, writtenSymbols(grammar, rule));
}

std::optional<int> findRule(const Grammar &grammar, const std::string &name) {
  for (int rule = 0; rule < int(grammar.rules.size()); ++rule)
    if (nameOf(grammar, rule) == name)
      return rule;
  return std::nullopt;
}

size_t countUses(const Grammar &grammar, int symbol) {
  return llvm::count_if(grammar.rules,
                        [&](const Rule &rule) { return llvm::is_contained(rule.rhs, symbol); });
}

bool hasValue(const Grammar &grammar, int symbol) {
  const Symbol &own = grammar.symbols[symbol];
  if (!isMidRule(own))
    return grammar.hasTypes ? !own.typeTag.empty() : own.literal.empty();
  return llvm::any_of(grammar.actions, [&](const Action &action) {
    return grammar.rules[action.rule].lhs == symbol &&
           llvm::any_of(action.references,
                        [](const Reference &each) { return !each.isLocation && !each.position; });
  });
}

ChangedSpan::ChangedSpan(const Sentence &before, const Sentence &after)
    : start(std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first -
            before.begin()),
      removed(before.size() - start), added(after.size() - start) {
  for (; removed > 0 && added > 0 && before[start + removed - 1] == after[start + added - 1];
       --added)
    --removed;
}

Translation::Translation(const Grammar &from, const Grammar &to) {
  std::map<std::string, int> byKey;
  for (int symbol = 0; symbol < int(to.symbols.size()); ++symbol)
    byKey.emplace(symbolKey(to.symbols[symbol].name), symbol);
  for (const Symbol &symbol : from.symbols)
    numbers.push_back(byKey.emplace(symbolKey(symbol.name), unknownToken).first->second);
}

Sentence Translation::operator()(Sentence symbols) const {
  for (int &symbol : symbols)
    symbol = numbers[symbol];
  return symbols;
}

Samples Translation::operator()(Samples samples) const {
  for (Sample &sample : samples)
    sample.tokens = (*this)(std::move(sample.tokens));
  return samples;
}

} // namespace yf::rules
