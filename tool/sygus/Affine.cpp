#include "sygus/Affine.h"

#include <algorithm>

namespace yf::sygus {
namespace {

bool isClosedUnder(const Space &space, Op op) {
  const std::vector<Production> &productions = space.nonterminals[space.start].productions;
  return std::any_of(productions.begin(), productions.end(), [&](const Production &production) {
    const Term &pattern = stripConversions(*production.pattern);
    return production.operands == std::vector<unsigned>(2, space.start) &&
           pattern.kind == Term::Kind::Operation && pattern.op == op &&
           pattern.operands[0]->operands.empty() && pattern.operands[1]->operands.empty();
  });
}

TermPtr scaled(const TermPtr &part, long double factor, const Type *type) {
  TermPtr constant = makeNumber(type, factor);
  if (!part)
    return constant;
  return factor == 1 ? part : makeOperation(Op::Multiply, {part, constant});
}

} // namespace

std::optional<AffineQuery> AffineQuery::of(const Query &original, bool hasOffset) {
  AffineQuery affine;
  for (const UnknownFunction &unknown : original.unknowns) {
    const Nonterminal &start = unknown.space.nonterminals[unknown.space.start];
    if (!start.allowsAnyConstant || start.type->kind != Type::Kind::Integer ||
        !isClosedUnder(unknown.space, Op::Add) || !isClosedUnder(unknown.space, Op::Multiply))
      return std::nullopt;
    Sum sum{unknown.result, start.type, {}, unsigned(affine.query.unknowns.size())};
    for (const Production &production : start.productions)
      if (stripConversions(*production.pattern).kind == Term::Kind::Input)
        sum.parts.push_back(production.pattern);
    if (hasOffset || sum.parts.empty())
      sum.parts.push_back(nullptr);
    const UnknownFunction coefficient{
        "a coefficient of " + unknown.name, {}, start.type, {{{"constant", start.type, {}, true}}}};
    affine.query.unknowns.insert(affine.query.unknowns.end(), sum.parts.size(), coefficient);
    affine.sums.push_back(std::move(sum));
  }
  std::unordered_map<const Term *, TermPtr> done;
  for (const TermPtr &constraint : original.constraints)
    affine.query.constraints.push_back(affine.rewrite(constraint, done));
  return affine;
}

TermPtr AffineQuery::rewrite(const TermPtr &term,
                             std::unordered_map<const Term *, TermPtr> &done) const {
  if (auto found = done.find(term.get()); found != done.end())
    return found->second;
  Terms operands;
  for (const TermPtr &operand : term->operands)
    operands.push_back(rewrite(operand, done));
  if (term->kind != Term::Kind::Unknown)
    return done[term.get()] = operands.empty() ? term : withOperands(*term, std::move(operands));
  const Sum &sum = sums.at(term->index);
  TermPtr total;
  unsigned coefficient = sum.firstCoefficient;
  for (const TermPtr &part : sum.parts) {
    TermPtr next = makeUnknown(sum.type, coefficient++, {});
    if (part)
      next = makeOperation(Op::Multiply, {substitute(part, Term::Kind::Input, operands), next});
    total = total ? makeOperation(Op::Add, {total, next}) : next;
  }
  return done[term.get()] = makeConversion(term->type, total);
}

std::optional<Terms> AffineQuery::assemble(const Terms &coefficients) const {
  Terms terms;
  size_t constants = 0;
  for (const Sum &sum : sums) {
    TermPtr total;
    unsigned coefficient = sum.firstCoefficient;
    for (const TermPtr &part : sum.parts) {
      const long double factor = numberOf(coefficients[coefficient++]->value.word, sum.type);
      constants += factor < -1 || factor > 1;
      if (factor == 0)
        continue;
      if (!total)
        total = scaled(part, factor, sum.type);
      else
        total = makeOperation(factor < 0 ? Op::Subtract : Op::Add,
                              {total, scaled(part, factor < 0 ? -factor : factor, sum.type)});
    }
    terms.push_back(makeConversion(sum.result, total ? total : makeNumber(sum.type, 0)));
  }
  if (constants > 1 && constants >= query.constraints.size())
    return std::nullopt;
  return terms;
}

} // namespace yf::sygus
