#include "numbers/Slot.h"

#include "numbers/Overfitting.h"
#include "numbers/Tidy.h"

namespace yf::numbers {
namespace {

/// Two points may share a result by chance, as 0 and 1 often do.
constexpr size_t leastForConstant = 3;

/// Terms that compute with truth values, or compare quotients, fit a few examples mostly by chance.
unsigned oddness(const Term &term) {
  // A bare "a" or "!a" as a condition is "a != 0" or "a == 0", and no likelier than "a > 0".
  bool isNegation = term.is(Op::Not);
  const Term &tested = stripConversions(isNegation ? *term.operands[0] : term);
  if (term.type == boolType() && tested.isInput() && tested.type != boolType())
    return isNegation ? 6 : 10;
  unsigned points = 0;
  forEachPart(term, [&](const Term &part) {
    if (!part.is(Op::Negate) && !part.is(Op::Complement) && !part.is(computesNumber) &&
        !part.is(isComparison))
      return;
    for (const TermPtr &operand : part.operands) {
      const Term &inner = stripConversions(*operand);
      bool isComputedTruth = inner.kind == Term::Kind::Operation && inner.type == boolType();
      bool isTruthOfNumber = !operand->operands.empty() &&
                             operand->operands[0]->type == boolType() && inner.type != boolType() &&
                             operand->op == Op::Convert;
      bool isQuotient = isComparison(part.op) && inner.is(Op::Divide);
      points += isTruthOfNumber ? 12 : isComputedTruth || isQuotient ? 4 : 0;
    }
  });
  return points;
}

/// The lowest input that the term reads, if any.
std::optional<unsigned> firstInput(const Term &term) {
  std::optional<unsigned> first;
  forEachPart(term, [&](const Term &part) {
    if (part.isInput())
      first = std::min(first.value_or(part.index), part.index);
  });
  return first;
}

/// One point for each "b - a" or "a - (b - c)", to break ties.
unsigned awkwardness(const Term &term) {
  unsigned points = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.kind != Term::Kind::Operation || part.operands.size() != 2)
      return;
    const Term &right = *part.operands[1];
    std::optional<unsigned> second = firstInput(right);
    points += (second && (firstInput(*part.operands[0]) > second ||
                          (part.op == Op::Subtract && !part.operands[0]->operands.empty()))) ||
              (right.kind == Term::Kind::Operation && right.operands.size() == 2 &&
               precedenceOf(right.op) <= precedenceOf(part.op));
  });
  return std::min(points, 2U);
}

} // namespace

Terms Slot::inputs() const {
  std::set<unsigned> read;
  for (const Bank::Rule &rule : bank->rules)
    if (const Term &leaf = stripConversions(*rule.production.pattern); leaf.isInput())
      read.insert(leaf.index);
  Terms inputs;
  for (unsigned index : read)
    inputs.push_back(makeInput(hole.inputs[index].type, index));
  return inputs;
}

std::pair<const Type *, Terms> Slot::inputsInOneType(bool (*isWanted)(const Type &)) const {
  Terms wanted = inputs();
  llvm::erase_if(wanted, [&](const TermPtr &input) { return !isWanted(*input->type); });
  const Type *common = promote(type());
  for (const TermPtr &input : wanted)
    common = commonType(common, input->type);
  for (TermPtr &input : wanted)
    input = makeConversion(common, input);
  return {common, wanted};
}

unsigned Slot::usagePenalty(const Term &term, const Points &points) const {
  std::vector<bool> isUsed(hole.parameters.size());
  bool readsOwnField = false;
  bool readsOtherTarget = false;
  forEachPart(term, [&](const Term &part) {
    if (part.kind != Term::Kind::Input || (!points.empty() && !mattersAt(term, part, points)))
      return;
    isUsed[hole.inputs[part.index].parameter] = true;
    readsOtherTarget |= hole.inputs[part.index].isAssignable && updated != part.index;
    readsOwnField |= updated ? part.index == *updated : hole.inputs[part.index].path == field;
  });
  if (updated && !isWholeHole)
    return (readsOwnField ? 0 : RankedTerm::rankPerCost + 1) + (readsOtherTarget ? 2 : 0);
  // A field is often just 0 or 1.
  if (!isWholeHole && !firstInput(term) && estimateCost(term) <= 2)
    return 3;
  // Where the arguments vary and the result does not, nothing speaks for using them.
  if (!firstInput(term) && points.size() >= leastForConstant)
    return 0;
  // Code often passes a 0 or a 1, and may use the hole's arguments elsewhere.
  if (!firstInput(term) && !hole.result->isNumber() && !points.empty() && estimateCost(term) <= 2)
    return 0;
  unsigned penalty = 0;
  bool couldReadOwnField = false;
  for (const analysis::HoleInput &input : hole.inputs) {
    couldReadOwnField |= !field.empty() && input.path == field;
    if (input.type->isNumber() && !isUsed[input.parameter] &&
        hole.parameters[input.parameter].role == analysis::Parameter::Role::Argument) {
      isUsed[input.parameter] = true;
      penalty += isWholeHole ? 3 * RankedTerm::rankPerCost : RankedTerm::rankPerCost + 2;
    }
  }
  return std::min(penalty, (isWholeHole ? 4 : 2) * RankedTerm::rankPerCost) +
         (couldReadOwnField && !readsOwnField ? RankedTerm::rankPerCost + 1 : 0);
}

RankedTerm Slot::rate(const TermPtr &found, unsigned cost, const Points &points) const {
  TermPtr written = hole.dsl ? found : tidy(found, hole);
  // A narrow field is computed in the type of the widest input, which it has no need of.
  if (!hole.dsl && !isWholeHole && type() == intType() && isConversion(*written))
    written = narrowed(written->operands[0]);
  RankedTerm candidate{makeConversion(type(), written), cost};
  const Term &term = *candidate.term;
  candidate.plainRank = cost * RankedTerm::rankPerCost + usagePenalty(term, points) +
                        awkwardness(term) + oddness(term);
  bool missesHint = hints.namesAnOperation() && !hole.inputs.empty() && !hints.isFollowedBy(term);
  candidate.rank = candidate.plainRank + (missesHint ? RankedTerm::missedHint : 0);
  return candidate;
}

const RankedTerms &Slot::listed(unsigned cost) {
  cost = bank->growTo(cost);
  auto [list, isNew] = lists.try_emplace(cost);
  if (isNew && cost > 0) {
    list->second = listed(cost - 1);
    for (uint32_t entry : bank->level(bank->space.start, cost))
      list->second.push_back(rate(bank->term(entry), cost));
    // Hints count half here, or a misleading token would bury the plain operators.
    llvm::stable_sort(list->second, [](const RankedTerm &a, const RankedTerm &b) {
      return a.rank + a.plainRank < b.rank + b.plainRank;
    });
  }
  return list->second;
}

} // namespace yf::numbers
