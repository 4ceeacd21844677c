#include "rules/RulePrior.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::rules {
namespace {

/// A symbol that no rule has is waiting for one. This is the chance that such a one is meant.
constexpr float shareOfIdle = 0.3F;
/// A nonterminal is as likely to lack an alternative as it has many. One whose only alternative is
/// empty or one nonterminal has no reason to be there as it is, unless it is the start symbol. It
/// counts as having so many.
constexpr float weightOfPointless = 20;
/// In nats: that an alternative is a changed sibling, and each symbol that the change drops or
/// adds.
constexpr float changedSibling = 1, changedSymbol = 1;
/// A symbol that may be empty may be so wherever it stands. This is for each factor of e places.
constexpr float emptyInEachPlace = 3;
/// A list that recurses on its right fills the stack, and Bison's manual advises against it.
constexpr float rightRecursion = 1;
/// Brackets are closed by the rule that opens them.
constexpr float unmatchedBracket = 6;
/// `list: list ','` takes a last separator, but any number of them too, and anywhere. An empty
/// alternative of such a list allows a first one.
constexpr float looseSeparator = 6;
/// Nobody writes a nonterminal that the start symbol does not lead to. This is gained for each such
/// one that an alternative brings in.
constexpr float reachedAgain = 1.5F;

/// DenseMap keeps the largest keys for itself.
template <class... Parts> uint64_t keyOf(const Parts &...parts) {
  uint64_t key = 0;
  ((key = (key ^ key >> 29 ^ uint64_t(parts)) * 0x9e3779b97f4a7c15 + 1), ...);
  return (key ^ key >> 32) >> 1;
}

bool maySeparate(const Symbol &symbol) {
  return symbol.isTerminal && (symbol.typeTag.empty() || !symbol.literal.empty());
}

float costOfEither(float one, float other) {
  return std::min(one, other) - std::log1p(std::exp(-std::fabs(one - other)));
}

} // namespace

RulePrior::RulePrior(const Grammar &grammar)
    : grammar(grammar), rulesOf(grammar.symbols.size()), isIdle(grammar.symbols.size(), true),
      uses(grammar.symbols.size()) {
  for (int number = 0; number < int(grammar.rules.size()); ++number) {
    const int lhs = grammar.rules[number].lhs;
    for (const int symbol : grammar.rules[number].rhs) {
      isIdle[symbol] = isIdle[symbol] && symbol == lhs;
      ++uses[symbol];
    }
    if (number == 0 || isMidRule(grammar.symbols[lhs]))
      continue;
    rulesOf[lhs].push_back(number);
    Sentence symbols = writtenSymbols(grammar, number), before;
    symbols.push_back(end);
    for (const int symbol : grammar.recoversFromError(number) ? Sentence() : symbols) {
      const Kind kind = kindOf(lhs, symbol);
      for (const uint64_t context : contextsOf(lhs, before))
        for (const auto &[question, answer] :
             {std::pair<int, int>(kindCount, kind), {kind, symbol}}) {
          Counts &seen = counts[keyOf(context, uint64_t(question))];
          ++seen.each[answer];
          ++seen.total;
        }
      before.push_back(symbol);
    }
  }
  for (int symbol = 0; symbol < int(grammar.symbols.size()); ++symbol) {
    isIdle[symbol] = isIdle[symbol] && grammar.symbols[symbol].name[0] != '$' &&
                     grammar.symbols[symbol].name != "error";
    ++symbolCount[kindOf(0, symbol)];
    idleCount[kindOf(0, symbol)] += isIdle[symbol];
  }
  reachable = nonterminalsBelow(grammar.rules[0].rhs, {});
}

std::set<int> RulePrior::nonterminalsBelow(Sentence open, const std::set<int> &skipped) const {
  std::set<int> found;
  while (!open.empty()) {
    const int symbol = open.back();
    open.pop_back();
    if (!rulesOf[symbol].empty() && !skipped.count(symbol) && found.insert(symbol).second)
      for (const int rule : rulesOf[symbol])
        llvm::append_range(open, grammar.rules[rule].rhs);
  }
  return found;
}

RulePrior::Kind RulePrior::kindOf(int lhs, int symbol) const {
  return symbol == end                        ? End
         : grammar.symbols[symbol].isTerminal ? Token
         : symbol == lhs                      ? Self
                                              : Nonterminal;
}

RulePrior::Contexts RulePrior::contextsOf(int lhs, const Sentence &before) const {
  // A shape has only the kind of each symbol. A skeleton has the nonterminals too.
  uint64_t shape = 0, skeleton = 0, exact = 0;
  int last = end, lastOfSkeleton = end;
  for (const int symbol : before) {
    last = symbol;
    lastOfSkeleton = kindOf(lhs, symbol) == Token ? 0 : symbol;
    shape = keyOf(shape, kindOf(lhs, symbol));
    skeleton = keyOf(skeleton, lastOfSkeleton);
    exact = keyOf(exact, symbol);
  }
  return {keyOf(0),
          keyOf(1, shape),
          keyOf(2, lhs),
          keyOf(3, last),
          keyOf(4, lhs, lastOfSkeleton),
          keyOf(5, lhs, skeleton),
          keyOf(6, lhs, exact)};
}

float RulePrior::predict(const Contexts &contexts, uint64_t question, int answer,
                         float chance) const {
  for (const uint64_t context : contexts)
    if (const auto found = counts.find(keyOf(context, question)); found != counts.end()) {
      const Counts &seen = found->second;
      // The new alternative differs from all that are counted, so it departs from them more often
      // than they do from one another.
      constexpr float novelty = 3;
      const float escapes = novelty * float(seen.each.size());
      chance = (float(seen.each.lookup(answer)) + escapes * chance) / (float(seen.total) + escapes);
    }
  return chance;
}

float RulePrior::costOfLhs(int lhs) const {
  const std::vector<int> &own = rulesOf[lhs];
  const Sentence only = own.size() == 1 ? grammar.rules[own[0]].rhs : Sentence(2);
  const bool isPointless =
      lhs != grammar.rules[0].rhs[0] &&
      (only.empty() || (only.size() == 1 && !grammar.symbols[only[0]].isTerminal));
  return std::log(float(grammar.rules.size()) /
                  (isPointless ? weightOfPointless : float(std::max<size_t>(own.size(), 1))));
}

float RulePrior::costOfNext(int lhs, const Sentence &before, int symbol) const {
  const Contexts contexts = contextsOf(lhs, before);
  const Kind kind = kindOf(lhs, symbol);
  float chance = 1;
  if (kind == Token || kind == Nonterminal) {
    chance = predict(contexts, kind, symbol, 1 / float(symbolCount[kind]));
    if (idleCount[kind] > 0)
      chance =
          (1 - shareOfIdle) * chance + (isIdle[symbol] ? shareOfIdle / float(idleCount[kind]) : 0);
  }
  return -std::log(chance * predict(contexts, kindCount, kind, 1.0F / kindCount));
}

float RulePrior::costOfChange(int lhs, const Sentence &sibling, const Sentence &rhs) const {
  const ChangedSpan span(sibling, rhs);
  float cost = changedSibling + std::log(float(rulesOf[lhs].size() * (sibling.size() + 1))) +
               changedSymbol * float(span.removed + span.added);
  for (size_t at = span.start; at < span.start + span.added; ++at)
    cost += costOfNext(lhs, {rhs.begin(), rhs.begin() + ptrdiff_t(at)}, rhs[at]);
  return cost;
}

bool RulePrior::hasUnmatchedBracket(const Sentence &rhs) const {
  std::string awaited;
  for (const int symbol : rhs) {
    const std::string &literal = grammar.symbols[symbol].literal;
    const size_t found =
        literal.size() == 1 ? std::string_view("([{)]}").find(literal[0]) : SIZE_MAX;
    if (found < 3)
      awaited += ")]}"[found];
    else if (found != SIZE_MAX && (awaited.empty() || awaited.back() != literal[0]))
      return true;
    else if (found != SIZE_MAX)
      awaited.pop_back();
  }
  return !awaited.empty();
}

float RulePrior::costOf(int lhs, const Sentence &rhs) const {
  float cost = costOfNext(lhs, rhs, end);
  for (size_t at = 0; at < rhs.size(); ++at)
    cost += costOfNext(lhs, {rhs.begin(), rhs.begin() + ptrdiff_t(at)}, rhs[at]);
  bool isLoose = false;
  for (const int rule : rulesOf[lhs]) {
    const Sentence sibling = writtenSymbols(grammar, rule);
    const ChangedSpan span(sibling, rhs);
    if (span.removed < sibling.size() && !grammar.recoversFromError(rule))
      cost = costOfEither(cost, costOfChange(lhs, sibling, rhs));
    const bool isList = sibling.size() == 3 && sibling[0] != sibling[2] &&
                        llvm::is_contained(sibling, lhs) &&
                        maySeparate(grammar.symbols[sibling[1]]);
    isLoose |= isList && (rhs.empty() || (rhs.size() == 2 && llvm::is_contained(rhs, lhs) &&
                                          llvm::is_contained(rhs, sibling[1])));
  }
  if (rhs.size() > 1 && rhs.back() == lhs && kindOf(lhs, rhs[0]) == Nonterminal)
    cost += rightRecursion;
  if (rhs.empty())
    cost += emptyInEachPlace * std::log(float(std::max(uses[lhs], 1U)));
  cost -= reachedAgain * float(nonterminalsBelow(rhs, reachable).size());
  return costOfLhs(lhs) + cost + (isLoose ? looseSeparator : 0) +
         (hasUnmatchedBracket(rhs) ? unmatchedBracket : 0);
}

int RulePrior::nearestSibling(int lhs, const Sentence &rhs) const {
  const auto distanceOf = [&](int rule) {
    const Sentence sibling = writtenSymbols(grammar, rule);
    const ChangedSpan span(sibling, rhs);
    return std::tuple(grammar.recoversFromError(rule), std::max(span.removed, span.added),
                      contextsOf(lhs, sibling)[5] != contextsOf(lhs, rhs)[5], -rule);
  };
  return *std::min_element(rulesOf[lhs].begin(), rulesOf[lhs].end(),
                           [&](int one, int other) { return distanceOf(one) < distanceOf(other); });
}

} // namespace yf::rules
