#include "oracle/GrammarChanges.h"

#include "grammar/PrecedenceLines.h"
#include "grammar/Words.h"
#include "rules/Symbols.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <map>
#include <set>

namespace yf::oracle {
namespace {

using CodeWords = std::vector<std::string_view>;

CodeWords wordsIn(const Grammar &grammar, Range range) {
  return splitIntoWords(std::string_view(grammar.file->text).substr(range.begin, range.size()));
}

/// An alias may come or go, and Bison numbers mid-rule actions through the whole file.
std::string nameOf(const Symbol &symbol) {
  if (rules::isMidRule(symbol))
    return "@";
  return symbol.identifier.empty() ? symbol.name : symbol.identifier;
}

std::string keyOf(const Grammar &grammar, int number) {
  const Rule &own = grammar.rules[number];
  const Action *action = own.action ? &grammar.actions[*own.action] : nullptr;
  const bool isMidRule = action && action->hostRule != number;
  const Rule &rule = isMidRule ? grammar.rules[action->hostRule] : own;
  std::string key = nameOf(grammar.symbols[rule.lhs]);
  for (const int symbol : rule.rhs)
    key += " " + nameOf(grammar.symbols[symbol]);
  return key + (isMidRule ? " after " + std::to_string(action->symbolsLeft) : "");
}

CodeWords meaningOf(const Grammar &grammar, const Rule &rule) {
  CodeWords words =
      rule.action ? wordsIn(grammar, grammar.actions[*rule.action].range) : CodeWords();
  words.emplace_back(grammar.symbols[rule.lhs].typeTag);
  if (rule.precedenceSymbol)
    words.emplace_back(grammar.symbols[*rule.precedenceSymbol].name);
  return words;
}

std::map<std::string, CodeWords> meaningsByKey(const Grammar &grammar) {
  std::map<std::string, CodeWords> meanings;
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule)
    meanings[keyOf(grammar, rule)] = meaningOf(grammar, grammar.rules[rule]);
  return meanings;
}

std::vector<int> rulesUnlike(const Grammar &grammar,
                             const std::map<std::string, CodeWords> &others) {
  std::vector<int> rules;
  for (int rule = 1; size_t(rule) < grammar.rules.size(); ++rule)
    if (const auto other = others.find(keyOf(grammar, rule));
        grammar.rules[rule].isUseful &&
        (other == others.end() || other->second != meaningOf(grammar, grammar.rules[rule])))
      rules.push_back(rule);
  return rules;
}

struct Level {
  int number = 0;
  std::string_view directive;
};

std::map<std::string, Level> levelsByToken(const Grammar &grammar) {
  CodeWords directives = {""};
  for (const Range line : findPrecedenceLines(grammar))
    directives.push_back(wordsIn(grammar, line).at(1));
  std::map<std::string, Level> levels;
  for (const Symbol &symbol : grammar.symbols)
    if (symbol.isTerminal)
      levels[nameOf(symbol)] = {
          symbol.precedence,
          directives[std::min<size_t>(symbol.precedence, directives.size() - 1)]};
  return levels;
}

std::vector<int> findRegrouped(const Grammar &old, const Grammar &now) {
  std::map<std::string, Level> before = levelsByToken(old);
  const std::map<std::string, Level> after = levelsByToken(now);
  const auto hasMoved = [&](int symbol) {
    const auto own = after.find(nameOf(now.symbols[symbol]));
    if (own == after.end())
      return false;
    const Level was = before[own->first], is = own->second;
    return was.directive != is.directive || llvm::any_of(after, [&](const auto &other) {
             const int then = before[other.first].number;
             return then > 0 && was.number > 0 && other.second.number > 0 &&
                    std::pair(was.number < then, was.number == then) !=
                        std::pair(is.number < other.second.number,
                                  is.number == other.second.number);
           });
  };
  std::vector<int> rules;
  for (int number = 1; size_t(number) < now.rules.size(); ++number)
    if (const Rule &rule = now.rules[number];
        rule.isUseful && (llvm::any_of(rule.rhs, hasMoved) ||
                          (rule.precedenceSymbol && hasMoved(*rule.precedenceSymbol))))
      rules.push_back(number);
  return rules;
}

} // namespace

GrammarChanges compareGrammars(const Grammar &old, const Grammar &now) {
  const std::map<std::string, CodeWords> present = meaningsByKey(now);
  GrammarChanges changes{
      rulesUnlike(now, meaningsByKey(old)), rulesUnlike(old, present), {}, findRegrouped(old, now)};
  changes.needsOldInputs = llvm::any_of(changes.oldRules, [&](int rule) {
    return !present.count(keyOf(old, rule)) ||
           llvm::any_of(meaningOf(old, old.rules[rule]), [](std::string_view word) {
             return word == "if" || word == "?" || word == "switch" || word == "while";
           });
  });
  std::set<CodeWords> oldCode;
  for (const Action &action : old.actions)
    oldCode.insert(wordsIn(old, action.range));
  llvm::copy_if(changes.newRules, std::back_inserter(changes.newCode), [&](int rule) {
    const std::optional<int> action = now.rules[rule].action;
    return action && !oldCode.count(wordsIn(now, now.actions[*action].range));
  });
  return changes;
}

} // namespace yf::oracle
