#include "inputs/Deriver.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <queue>

namespace yf::inputs {
namespace {

constexpr int impossible = 1 << 20;
constexpr int tokenCost = 2;
constexpr int holeCost = 3;

/// The cheapest first.
using Queue =
    std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>>;

/// Whether only precedence keeps the rule's phrase together, as for "e: e '+' e".
bool isInfix(const Rule &rule) {
  return rule.rhs.size() > 2 && rule.rhs.front() == rule.lhs && rule.rhs.back() == rule.lhs;
}

bool hasMinus(const Grammar &grammar, const Rule &rule) {
  return llvm::any_of(rule.rhs, [&](int symbol) { return grammar.symbols[symbol].literal == "-"; });
}

} // namespace

Deriver::Deriver(const Grammar &grammar)
    : grammar(grammar), rulesOf(grammar.symbols.size()), usesOf(grammar.symbols.size()),
      ownCosts(grammar.rules.size()) {
  for (int rule = 0; size_t(rule) < grammar.rules.size(); ++rule) {
    if (!isDerivable(grammar, rule))
      continue;
    rulesOf[grammar.rules[rule].lhs].push_back(rule);
    for (size_t position = 0; position < grammar.rules[rule].rhs.size(); ++position)
      usesOf[grammar.rules[rule].rhs[position]].push_back({rule, position});
  }
  for (const HoleUse &use : grammar.holes)
    ownCosts[grammar.actions[use.action].rule] = holeCost;
  computeCosts();
}

void Deriver::ban(int token) {
  banned.insert(token);
  computeCosts();
}

// Knuth's generalisation of Dijkstra's algorithm. A rule that needs its own left-hand side is made
// to cost something, so that no derivation goes round a cycle for free.
void Deriver::computeCosts() {
  distances.clear();
  symbolCosts.assign(grammar.symbols.size(), impossible);
  ruleCosts.assign(grammar.rules.size(), impossible);
  std::vector<size_t> settled(grammar.rules.size());
  Queue queue;
  const auto finish = [&](int rule) {
    const Rule &entry = grammar.rules[rule];
    int cost = ownCosts[rule];
    for (const int symbol : entry.rhs)
      cost = std::min(cost + symbolCosts[symbol], impossible);
    ruleCosts[rule] = cost + (cost == symbolCosts[entry.lhs] ? 1 : 0);
    queue.emplace(cost, entry.lhs);
  };
  for (int symbol = 0; size_t(symbol) < grammar.symbols.size(); ++symbol) {
    if (grammar.symbols[symbol].isTerminal && !banned.count(symbol))
      queue.emplace(tokenCost, symbol);
    for (const int rule : rulesOf[symbol])
      if (grammar.rules[rule].rhs.empty())
        finish(rule);
  }
  while (!queue.empty()) {
    const auto [cost, symbol] = queue.top();
    queue.pop();
    if (cost >= symbolCosts[symbol])
      continue;
    symbolCosts[symbol] = cost;
    for (const Step step : usesOf[symbol])
      if (++settled[step.rule] == grammar.rules[step.rule].rhs.size())
        finish(step.rule);
  }
}

int Deriver::costOf(Step step, const std::vector<int> &toTarget) const {
  const int symbol = grammar.rules[step.rule].rhs[step.position];
  if (ruleCosts[step.rule] >= impossible)
    return impossible;
  return ruleCosts[step.rule] - symbolCosts[symbol] + toTarget[symbol];
}

const std::vector<int> &Deriver::distancesTo(int target) {
  const auto [entry, isNew] = distances.try_emplace(target, grammar.symbols.size(), impossible);
  std::vector<int> &toTarget = entry->second;
  Queue queue;
  if (isNew)
    queue.emplace(0, target);
  while (!queue.empty()) {
    const auto [distance, symbol] = queue.top();
    queue.pop();
    if (distance >= toTarget[symbol])
      continue;
    toTarget[symbol] = distance;
    for (const Step step : usesOf[symbol])
      queue.emplace(costOf(step, toTarget), grammar.rules[step.rule].lhs);
  }
  return toTarget;
}

bool Deriver::reaches(int rule) {
  return ruleCosts[rule] < impossible &&
         distancesTo(grammar.rules[rule].lhs)[grammar.rules[0].lhs] < impossible;
}

Phrase Deriver::sentence(int rule, Allowance allowance, Random &random) {
  Phrase core = grow(rule, allowance.operands, random, {});
  Phrase whole = embed(grammar.rules[0].lhs, std::move(core), allowance.context, random, {});
  protectOperands(whole);
  return whole;
}

bool Deriver::canGrow(int rule) const {
  const std::vector<int> &rhs = grammar.rules[rule].rhs;
  return grammar.rules[rule].isUseful &&
         llvm::all_of(rhs, [&](int symbol) { return symbolCosts[symbol] < impossible; });
}

Phrase Deriver::grow(int rule, int allowance, Random &random, const Supplier &supply) {
  return build(rule, allowance, random, supply);
}

std::optional<Phrase> Deriver::derive(int symbol, int allowance, Random &random,
                                      const Supplier &supply) {
  if (symbolCosts[symbol] >= impossible)
    return std::nullopt;
  return grow(pickRule(symbol, allowance, random), 0, random, supply);
}

std::vector<std::pair<int, int>> Deriver::symbolsAbove(int symbol) {
  std::vector<std::pair<int, int>> above;
  const std::vector<int> &toTarget = distancesTo(symbol);
  for (int other = 0; size_t(other) < toTarget.size(); ++other)
    if (toTarget[other] < impossible)
      above.emplace_back(toTarget[other], other);
  std::sort(above.begin(), above.end(), [&](auto left, auto right) {
    return std::tuple(left.second != symbol, left) < std::tuple(right.second != symbol, right);
  });
  return above;
}

Phrase Deriver::embed(int symbol, Phrase core, int allowance, Random &random,
                      const Supplier &supply) {
  const std::vector<int> &toTarget = distancesTo(core.symbol);
  std::vector<Step> cheapest;
  std::vector<Step> detours;
  for (const int rule : rulesOf[symbol])
    for (size_t position = 0; position < grammar.rules[rule].rhs.size(); ++position) {
      const int extra = costOf({rule, position}, toTarget) - toTarget[symbol];
      if (extra <= allowance)
        (extra == 0 ? cheapest : detours).push_back({rule, position});
    }
  const bool takesDetour = !detours.empty() && random.below(4) != 0;
  if (symbol == core.symbol && !takesDetour)
    return core;
  const Step step = random.pick(takesDetour ? detours : cheapest);
  allowance -= costOf(step, toTarget) - toTarget[symbol];
  int share = int(random.between(0, allowance));
  allowance -= share;
  Phrase phrase = build(step.rule, share, random, supply, step.position);
  phrase.parts[step.position] = embed(grammar.rules[step.rule].rhs[step.position], std::move(core),
                                      allowance + share, random, supply);
  return phrase;
}

int Deriver::pickRule(int symbol, int allowance, Random &random) const {
  std::vector<int> cheapest;
  std::vector<int> dearer;
  std::vector<int> withMinus;
  for (const int rule : rulesOf[symbol]) {
    const int extra = ruleCosts[rule] - symbolCosts[symbol];
    if (extra > allowance)
      continue;
    (extra == 0 ? cheapest : dearer).push_back(rule);
    if (hasMinus(grammar, grammar.rules[rule]))
      withMinus.push_back(rule);
  }
  // In many grammars this is the only way to a negative operand.
  if (!withMinus.empty() && random.below(5) == 0)
    return random.pick(withMinus);
  const size_t weight = dearer.size() * size_t(1 + allowance / 4);
  return random.pick(random.below(weight + cheapest.size()) < weight ? dearer : cheapest);
}

Phrase Deriver::expand(int symbol, int &allowance, Random &random, const Supplier &supply) {
  if (std::optional<Phrase> ready = supply ? supply(symbol) : std::nullopt)
    return std::move(*ready);
  const int rule = pickRule(symbol, allowance, random);
  allowance -= ruleCosts[rule] - symbolCosts[symbol];
  return build(rule, allowance, random, supply);
}

Phrase Deriver::build(int rule, int &allowance, Random &random, const Supplier &supply,
                      std::optional<size_t> skipped) {
  const Rule &entry = grammar.rules[rule];
  Phrase phrase{entry.lhs, rule, "", std::vector<Phrase>(entry.rhs.size())};
  std::vector<size_t> order;
  for (size_t position = 0; position < entry.rhs.size(); ++position)
    if (grammar.symbols[entry.rhs[position]].isTerminal)
      phrase.parts[position].symbol = entry.rhs[position];
    else if (position != skipped)
      order.insert(order.begin() + ptrdiff_t(random.below(order.size() + 1)), position);
  // The rest of a list comes last, so it gets whatever its items leave.
  std::stable_partition(order.begin(), order.end(),
                        [&](size_t position) { return entry.rhs[position] != entry.lhs; });
  for (const size_t position : order) {
    int share = position == order.back() ? allowance : int(random.between(0, allowance));
    allowance -= share;
    phrase.parts[position] = expand(entry.rhs[position], share, random, supply);
    allowance += share;
  }
  return phrase;
}

/// Brackets each infix operand that precedence might take apart.
void Deriver::protectOperands(Phrase &phrase) const {
  const std::vector<int> &siblings = rulesOf[phrase.symbol];
  const auto bracket = llvm::find_if(siblings, [&](int rule) {
    return ruleCosts[rule] < impossible && isBracket(grammar, grammar.rules[rule]);
  });
  for (Phrase &part : phrase.parts) {
    protectOperands(part);
    const bool isAtEdge = &part == &phrase.parts.front() || &part == &phrase.parts.back();
    if (bracket == siblings.end() || !isAtEdge || part.symbol != phrase.symbol ||
        !isInfix(grammar.rules[part.rule]))
      continue;
    const std::vector<int> &rhs = grammar.rules[*bracket].rhs;
    Phrase wrapped{phrase.symbol, *bracket, "", {{rhs[0]}, {}, {rhs[2]}}};
    wrapped.parts[1] = std::move(part);
    part = std::move(wrapped);
  }
}

} // namespace yf::inputs
