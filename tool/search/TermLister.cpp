#include "search/TermLister.h"

#include <algorithm>

namespace yf {
namespace {

constexpr size_t maxPerProduction = 1500;
constexpr unsigned deepestLevel = 14;
constexpr unsigned unlistedConstantCost = 4;

TermTreePtr derive(unsigned head, const Production &production, TermTrees operands) {
  Terms terms;
  unsigned cost = operands.empty() ? std::max(1U, production.cost) : production.cost;
  for (const TermTreePtr &operand : operands) {
    terms.push_back(operand->term);
    cost += operand->cost;
  }
  return std::make_shared<TermTree>(
      TermTree{head, &production, std::move(operands),
               substitute(production.pattern, Term::Kind::Blank, terms), cost});
}

/// Binds the pattern's blanks to parts of the term. Conversions follow from the rest.
bool matches(const Term &wrappedPattern, const TermPtr &wrapped, Terms &bound) {
  const Term &pattern = stripConversions(wrappedPattern);
  const Term &term = stripConversions(*wrapped);
  if (pattern.kind == Term::Kind::Blank) {
    bound.at(pattern.index) = wrapped;
    return true;
  }
  if (pattern.kind != term.kind || pattern.op != term.op || pattern.index != term.index ||
      pattern.function != term.function || pattern.math != term.math ||
      !(pattern.value == term.value))
    return false;
  Terms parts = term.operands;
  // Sequences are flat, so the pattern's first statement takes all that the others leave.
  if (term.kind == Term::Kind::Sequence && parts.size() > pattern.operands.size() &&
      !pattern.operands.empty()) {
    auto rest = parts.end() - ptrdiff_t(pattern.operands.size()) + 1;
    parts[0] = makeSequence({parts.begin(), rest});
    parts.erase(parts.begin() + 1, rest);
  }
  return std::equal(pattern.operands.begin(), pattern.operands.end(), parts.begin(), parts.end(),
                    [&](const TermPtr &a, const TermPtr &b) { return matches(*a, b, bound); });
}

} // namespace

void TermLister::combine(unsigned head, const Production &production, TermTrees &operands,
                         unsigned costLeft, TermTrees &results, size_t limit) {
  if (operands.size() == production.operands.size()) {
    if (costLeft == 0)
      results.push_back(derive(head, production, operands));
    return;
  }
  auto later = unsigned(production.operands.size() - operands.size() - 1);
  for (unsigned cost = later ? 1 : costLeft; cost + later <= costLeft; ++cost)
    for (const TermTreePtr &operand : level(production.operands[operands.size()], cost)) {
      size_t before = results.size();
      if (before >= limit)
        return;
      operands.push_back(operand);
      combine(head, production, operands, costLeft - cost, results, limit);
      operands.pop_back();
      if (results.size() == before)
        break;
    }
}

const TermTrees &TermLister::level(unsigned head, unsigned cost) {
  auto [found, isNew] = levels.try_emplace({head, cost});
  if (!isNew || cost == 0)
    return found->second;
  TermTrees results;
  TermTrees operands;
  for (const Production &production : space.nonterminals[head].productions) {
    unsigned own = production.operands.empty() ? std::max(1U, production.cost) : production.cost;
    size_t share = results.size() < 4 * maxPerProduction ? maxPerProduction : 50;
    if (own <= cost)
      combine(head, production, operands, cost - own, results, results.size() + share);
  }
  return found->second = std::move(results);
}

TermTrees TermLister::cheapest(unsigned head, size_t count) {
  TermTrees results;
  // Far beyond the first one they would be too unlikely to matter.
  constexpr unsigned spread = 4;
  for (unsigned cost = 1; cost <= (results.empty() ? deepestLevel : results[0]->cost + spread) &&
                          results.size() < count;
       ++cost) {
    for (const TermTreePtr &tree : level(head, cost))
      if (results.size() < count &&
          (tree->term->kind != Term::Kind::Sequence || head != space.start))
        results.push_back(tree);
  }
  return results;
}

TermTreePtr TermLister::parse(unsigned head, const TermPtr &term) const {
  return parse(head, term, space.nonterminals.size());
}

TermTreePtr TermLister::parse(unsigned head, const TermPtr &term, size_t renamingsLeft) const {
  const Nonterminal &nonterminal = space.nonterminals[head];
  TermTreePtr best;
  for (const Production &production : nonterminal.productions) {
    bool isRenaming = stripConversions(*production.pattern).kind == Term::Kind::Blank;
    Terms bound(production.operands.size());
    if ((isRenaming && renamingsLeft == 0) || !matches(*production.pattern, term, bound))
      continue;
    TermTrees operands;
    for (size_t i = 0; i < bound.size() && bound[i]; ++i)
      if (TermTreePtr operand = isRenaming ? parse(production.operands[i], bound[i],
                                                   std::min<size_t>(renamingsLeft - 1, 3))
                                           : parse(production.operands[i], bound[i]))
        operands.push_back(operand);
    if (operands.size() < bound.size())
      continue;
    TermTreePtr derivation = derive(head, production, operands);
    if (!best || derivation->cost < best->cost)
      best = derivation;
  }
  const Term &leaf = stripConversions(*term);
  if (!best && nonterminal.allowsAnyConstant && leaf.kind == Term::Kind::Constant &&
      leaf.type->isNumber() == nonterminal.type->isNumber())
    best = std::make_shared<TermTree>(
        TermTree{head,
                 nullptr,
                 {},
                 makeConversion(nonterminal.type, term),
                 unlistedConstantCost + unsigned(leaf.value.bytes.size() / 4)});
  return best;
}

TermTreePtr TermLister::adapt(unsigned head, const TermTreePtr &tree) const {
  if (tree->head == head)
    return tree;
  return space.nonterminals[head].type == tree->term->type ? parse(head, tree->term) : nullptr;
}

void TermLister::addCompletions(unsigned head, const Production &production, const TermTrees &kept,
                                TermTrees &results) {
  constexpr size_t maxTuples = 64;
  auto gaps = size_t(std::count(kept.begin(), kept.end(), nullptr));
  size_t choices = gaps <= 1 ? 48 : gaps == 2 ? 5 : 2;
  std::vector<TermTrees> tuples{{}};
  for (size_t i = 0; i < kept.size(); ++i) {
    std::vector<TermTrees> longer;
    for (const TermTreePtr &operand :
         kept[i] ? TermTrees(1, kept[i]) : cheapest(production.operands[i], choices))
      for (const TermTrees &tuple : tuples)
        longer.emplace_back(tuple).push_back(operand);
    longer.resize(std::min(longer.size(), maxTuples));
    tuples = std::move(longer);
  }
  for (TermTrees &tuple : tuples)
    results.push_back(derive(head, production, std::move(tuple)));
}

void TermLister::addWrappings(const TermTreePtr &inner, TermTrees &results) {
  for (const Production &production : space.nonterminals[inner->head].productions)
    for (size_t place = 0; place < production.operands.size(); ++place) {
      TermTrees kept(production.operands.size());
      if ((kept[place] = adapt(production.operands[place], inner)))
        addCompletions(inner->head, production, kept, results);
    }
}

/// Another production over the same operands, as far as they suit it.
void TermLister::addReheadings(const TermTreePtr &tree, TermTrees &results) {
  for (const Production &production : space.nonterminals[tree->head].productions) {
    TermTrees kept(production.operands.size());
    size_t place = 0;
    for (const TermTreePtr &operand : tree->operands)
      for (size_t i = place; &production != tree->production && i < kept.size(); ++i)
        if ((kept[i] = adapt(production.operands[i], operand))) {
          place = i + 1;
          break;
        }
    if (place > 0)
      addCompletions(tree->head, production, kept, results);
  }
}

TermTrees TermLister::neighbours(const TermTreePtr &derivation) {
  TermTrees results = cheapest(derivation->head, derivation->operands.empty() ? 300 : 40);
  addWrappings(derivation, results);
  addReheadings(derivation, results);
  for (size_t i = 0; i < derivation->operands.size(); ++i) {
    const TermTreePtr &operand = derivation->operands[i];
    if (TermTreePtr unwrapped = adapt(derivation->head, operand))
      results.push_back(unwrapped);
    for (const TermTreePtr &changed : neighbours(operand)) {
      TermTrees operands = derivation->operands;
      operands[i] = changed;
      results.push_back(derive(derivation->head, *derivation->production, std::move(operands)));
    }
  }
  return results;
}

} // namespace yf
