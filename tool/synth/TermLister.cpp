#include "synth/TermLister.h"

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
  constexpr unsigned spread = 3;
  for (unsigned cost = 1; cost <= (results.empty() ? deepestLevel : results[0]->cost + spread) &&
                          results.size() < count;
       ++cost) {
    const TermTrees &more = level(head, cost);
    results.insert(results.end(), more.begin(),
                   more.begin() + ptrdiff_t(std::min(more.size(), count - results.size())));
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

void TermLister::addWrappings(const TermTreePtr &inner, TermTrees &results) {
  for (const Production &production : space.nonterminals[inner->head].productions) {
    const std::vector<unsigned> &heads = production.operands;
    size_t choices = heads.size() <= 2 ? 48 : heads.size() == 3 ? 5 : 2;
    for (size_t place = 0; place < heads.size(); ++place) {
      TermTreePtr kept = heads[place] == inner->head ? inner : nullptr;
      if (!kept && space.nonterminals[heads[place]].type == inner->term->type)
        kept = parse(heads[place], inner->term);
      if (!kept)
        continue;
      std::vector<TermTrees> tuples{{}};
      for (size_t i = 0; i < heads.size(); ++i) {
        std::vector<TermTrees> longer;
        for (const TermTreePtr &operand :
             i == place ? TermTrees{kept} : cheapest(heads[i], choices))
          for (const TermTrees &tuple : tuples)
            longer.emplace_back(tuple).push_back(operand);
        longer.resize(std::min<size_t>(longer.size(), 64));
        tuples = std::move(longer);
      }
      for (TermTrees &tuple : tuples)
        results.push_back(derive(inner->head, production, std::move(tuple)));
    }
  }
}

TermTrees TermLister::neighbours(const TermTreePtr &derivation) {
  TermTrees results = cheapest(derivation->head, derivation->operands.empty() ? 300 : 40);
  addWrappings(derivation, results);
  for (size_t i = 0; i < derivation->operands.size(); ++i) {
    const TermTreePtr &operand = derivation->operands[i];
    if (operand->term->type == derivation->term->type)
      if (TermTreePtr unwrapped = parse(derivation->head, operand->term))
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
