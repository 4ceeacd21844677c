#include "numbers/BankFit.h"

#include "numbers/Simplify.h"

#include <algorithm>

namespace yf::numbers {
namespace {

// The price in work of inverting an operator at the key points, and of building a term.
constexpr uint64_t inversionWork = 4;
constexpr uint64_t termWork = 150;

template <class Index> auto firstAtLeast(const Index &index, const Target &target) {
  return std::lower_bound(index.begin(), index.end(), std::pair(double(target.low), 0U));
}

template <class Index> bool holdsAny(const Index &index, const Target &target) {
  auto first = firstAtLeast(index, target);
  return first != index.end() && first->first <= double(target.high);
}

/// "a + 1" and the like.
bool isStep(const Bank::Rule &rule) {
  const Term &pattern = *rule.production.pattern;
  return pattern.kind == Term::Kind::Operation && pattern.operands.size() == 2 &&
         isInvertible(pattern.op, 0) && pattern.operands[0]->kind == Term::Kind::Blank &&
         pattern.operands[1]->isConstant();
}

bool isUnaryOverBlank(const Bank::Rule &rule) {
  const Terms &operands = rule.production.pattern->operands;
  return operands.size() == 1 && operands[0]->kind == Term::Kind::Blank;
}

} // namespace

BankFit::BankFit(Candidates &found, Bank &bank, unsigned bankDepth)
    : found(found), bank(bank), keyCount(std::min(Candidates::maxKeys, found.points.size())),
      bankDepth(bankDepth), values(keyCount) {
  for (size_t key = 0; key < keyCount; ++key)
    frames.push_back(bank.makeFrame(found.points[key].inputs));
}

void BankFit::searchUpTo(unsigned cost, Budget &allowance) {
  budget = &allowance;
  Targets targets;
  for (size_t key = 0; key < keyCount; ++key)
    targets[key] = found.points[key].target;
  while (searched < cost && !budget->isSpent()) {
    // The top operator is searched without storing it, which is far cheaper.
    unsigned wanted = std::min(bankDepth, searched < 4 ? searched + 1 : searched);
    if (wanted > depth) {
      depth = bank.growTo(wanted);
      size_t before = values[0].size();
      for (size_t key = 0; key < keyCount; ++key)
        bank.extendValues(values[key], bank.sizeUpTo(depth), frames[key].data());
      budget->spend((values[0].size() - before) * keyCount);
    }
    fit(bank.space.start, targets, searched + 1);
    if (!budget->isSpent())
      ++searched;
  }
}

void BankFit::fit(unsigned head, const Targets &targets, unsigned cost) {
  if (std::all_of(targets.begin(), targets.begin() + keyCount,
                  [](const Target &target) { return target.isAny(); }))
    return;
  bool allowsAnyConstant = bank.space.nonterminals[head].allowsAnyConstant;
  if (allowsAnyConstant && cost >= 3)
    solveConstant(head, targets, cost);
  if (cost <= depth)
    lookUp(head, targets, cost);
  if (isLookUpOnly(cost, open.size()))
    return;
  for (const Bank::Rule &rule : bank.rules) {
    const Production &production = rule.production;
    if (rule.head != head || production.cost + production.operands.size() > cost ||
        budget->isSpent())
      continue;
    unsigned left = cost - production.cost;
    bool isBinary = rule.form == Bank::Rule::Form::Binary;
    if (isBinary)
      for (unsigned side = 0; side < (rule.isSymmetric ? 1U : 2U); ++side)
        if (isInvertible(rule.body->op, side))
          peelBinary(rule, side, targets, left);
    if (isUnaryOverBlank(rule) || isStep(rule))
      peelUnary(rule, targets, left);
    // Trying all operands is dear, so it is kept for the top of the term.
    bool isCovered = isBinary && isInvertible(rule.body->op, 1) &&
                     (rule.body->type->isSigned || rule.body->op != Op::Multiply);
    bool isAtTop =
        open.empty() || (open.size() == 1 && open[0].rule->production.operands.size() == 1);
    if (isCovered || cost <= depth || open.size() > 1)
      continue;
    uint64_t work = countTuples(production.operands, 0, left) * (isBinary ? 1 : 3);
    const bool isMainBank = &bank == found.slot.bank.get() || found.slot.hints.isAboutBits;
    if (work <= budget->remaining() / (!isAtTop ? 8000 : isMainBank ? 20 : 200))
      tryAll(rule, targets, left);
  }
}

void BankFit::lookUp(unsigned head, const Targets &targets, unsigned cost) {
  const Type *type = bank.space.nonterminals[head].type;
  auto consider = [&](uint32_t entry) {
    budget->spend(1);
    for (size_t key = 0; key < keyCount; ++key)
      if (Word value = values[key][entry];
          !targets[key].isAny() &&
          (value == undefinedWord || !targets[key].contains(numberOf(value, type))))
        return;
    emit(bank.term(entry));
  };
  const Bank::Level &level = bank.level(head, cost);
  if (open.empty() || !targets[0].isFinite()) {
    llvm::for_each(level, consider);
    return;
  }
  const Index &index = indexOf(head, cost);
  for (auto at = firstAtLeast(index, targets[0]);
       at != index.end() && at->first <= double(targets[0].high); ++at)
    consider(at->second);
}

const BankFit::Index &BankFit::indexOf(unsigned head, unsigned cost) {
  auto [place, isNew] = indexes.try_emplace({head, cost});
  Index &index = place->second;
  if (isNew) {
    for (uint32_t entry : bank.level(head, cost))
      if (auto number = double(numberOf(values[0][entry], bank.space.nonterminals[head].type));
          values[0][entry] != undefinedWord && !std::isnan(number))
        index.emplace_back(number, entry);
    std::sort(index.begin(), index.end());
    budget->spend(index.size());
  }
  return index;
}

/// A stored level lacks only terms with a solved constant, and the least of those is "a * 6".
bool BankFit::isLookUpOnly(unsigned cost, size_t openFrames) const {
  constexpr unsigned leastWithConstant = 5;
  return cost <= depth && (cost < leastWithConstant || openFrames > 1);
}

void BankFit::solveConstant(unsigned head, const Targets &targets, unsigned cost) {
  std::optional<Target> common = targets[0];
  for (size_t key = 1; key < keyCount && common; ++key)
    common = intersect(*common, targets[key]);
  if (!common)
    return;
  budget->spend(termWork / 3);
  const Type *type = bank.space.nonterminals[head].type;
  if (std::optional<long double> number = simplestIn(*common, type);
      number && constantCost(*number) == cost)
    emit(makeNumber(type, *number));
}

void BankFit::peelUnary(const Bank::Rule &rule, const Targets &targets, unsigned cost) {
  bool undoesLast = !open.empty() && open.back().rule->production.operands.size() == 1 &&
                    open.back().rule->head == rule.production.operands[0];
  // A sign can always move down to a smaller operand, where the bank has it.
  bool negates = rule.body->is(Op::Negate);
  if (undoesLast || (negates && !open.empty()) || !budget->spend(inversionWork))
    return;
  Targets inner;
  for (size_t key = 0; key < keyCount; ++key) {
    const Term &last = *rule.body->operands.back();
    std::optional<Target> target =
        isStep(rule) ? invertBinary(rule.body->op, *last.type, 0, last.number(), targets[key])
                     : invertUnary(*rule.body, targets[key]);
    if (!target)
      return;
    inner[key] = *target;
  }
  open.push_back({&rule, 0, 0});
  fit(rule.production.operands[0], inner, cost);
  open.pop_back();
}

void BankFit::peelBinary(const Bank::Rule &rule, unsigned side, const Targets &targets,
                         unsigned cost) {
  const Type &type = *rule.body->operands[0]->type;
  unsigned otherHead = rule.production.operands[1 - side];
  const Type *otherType = bank.space.nonterminals[otherHead].type;
  // The smaller operand comes from the bank, unless the sought one may be a constant.
  unsigned most = std::min(depth, open.empty() || !isInvertible(rule.body->op, 1)
                                      ? cost - 1
                                      : std::max(cost / 2, std::min(cost - 1, 1U)));
  unsigned sought = rule.production.operands[side];
  Targets inner;
  for (unsigned otherCost = 1; otherCost <= most; ++otherCost) {
    unsigned soughtCost = cost - otherCost;
    bool isMirror = otherCost > soughtCost && isInvertible(rule.body->op, 1);
    if (isMirror && soughtCost < 3)
      continue;
    const Index *index = !isMirror && isLookUpOnly(soughtCost, open.size() + 1)
                             ? &indexOf(sought, soughtCost)
                             : nullptr;
    // Two key points are enough to show that most operands lead nowhere.
    auto isHopeless = [&] {
      if ((!index && !isMirror) || !inner[0].isFinite() ||
          (soughtCost >= 3 && intersect(inner[0], inner[1])))
        return false;
      return !index || !holdsAny(*index, inner[0]);
    };
    for (uint32_t other : bank.level(otherHead, otherCost)) {
      if (!budget->spend(inversionWork))
        return;
      size_t key = 0;
      for (; key < keyCount && values[key][other] != undefinedWord; ++key) {
        std::optional<Target> target = invertBinary(
            rule.body->op, type, side, numberOf(values[key][other], otherType), targets[key]);
        if (!target || (key == 2 && isHopeless()))
          break;
        inner[key] = *target;
      }
      if (key < keyCount)
        continue;
      budget->spend(2 * inversionWork);
      open.push_back({&rule, side, other});
      if (!isMirror)
        fit(sought, inner, soughtCost);
      else if (bank.space.nonterminals[sought].allowsAnyConstant)
        solveConstant(sought, inner, soughtCost);
      open.pop_back();
    }
  }
}

uint64_t BankFit::countTuples(const std::vector<unsigned> &heads, size_t first,
                              unsigned cost) const {
  if (first == heads.size())
    return cost == 0;
  uint64_t count = 0;
  for (unsigned own = 1; own <= std::min(cost, depth); ++own)
    count += bank.level(heads[first], own).size() * countTuples(heads, first + 1, cost - own);
  return count;
}

void BankFit::tryAll(const Bank::Rule &rule, const Targets &targets, unsigned cost) {
  Bank::Level chosen;
  bank.forEachTuple(rule, cost, depth, chosen, [&] {
    if (!budget->spend(rule.form == Bank::Rule::Form::General ? 4 : 1))
      return false;
    std::array<Word, Bank::maxOperands> words{};
    for (size_t key = 0; key < keyCount; ++key) {
      for (size_t i = 0; i < chosen.size(); ++i)
        words[i] = values[key][chosen[i]];
      Word result = bank.apply(rule, words.data(), frames[key].data());
      if (result == undefinedWord || !targets[key].contains(numberOf(result, rule.body->type)))
        return true;
    }
    Terms operands;
    for (uint32_t entry : chosen)
      operands.push_back(bank.term(entry));
    emit(substitute(rule.production.pattern, Term::Kind::Blank, operands));
    return true;
  });
}

void BankFit::emit(TermPtr term) {
  budget->spend(termWork / 3);
  for (auto frame = open.rbegin(); frame != open.rend(); ++frame) {
    Terms operands(frame->rule->production.operands.size(), term);
    if (operands.size() == 2)
      operands[1 - frame->side] = bank.term(frame->other);
    term = substitute(frame->rule->production.pattern, Term::Kind::Blank, operands);
  }
  if (meetsAll(*term, found.points)) {
    budget->spend(termWork * 2);
    found.offer(term, searched + 1);
  }
}

} // namespace yf::numbers
