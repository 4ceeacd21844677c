#include "numbers/TreeFit.h"

#include "code/Evaluate.h"
#include "code/Literal.h"
#include "numbers/BankFit.h"
#include "numbers/Overfitting.h"
#include "numbers/Simplify.h"
#include "numbers/Tidy.h"

#include <numeric>

namespace yf::numbers {
namespace {

/// A set of points.
using Mask = uint64_t;

/// For any condition but the test of a sign.
constexpr size_t leastPoints = 3;
constexpr unsigned costOfSignTest = 1;

struct Costed {
  TermPtr term;
  unsigned cost = 0;
};

bool isTruth(const Term &term, Word value) {
  const Term &inner = stripConversions(term);
  return inner.isConstant() && inner.value.word == value && inner.type->kind != Type::Kind::Enum;
}

bool isTruthValued(const Term &term) { return stripConversions(term).type == boolType(); }

Costed choose(const Costed &condition, const Costed &yes, const Costed &no) {
  const Type *type = yes.term->type;
  auto logical = [&](Op op, const Costed &other) {
    return Costed{makeConversion(type, makeOperation(op, {condition.term, other.term})),
                  condition.cost + other.cost + 1};
  };
  if (isTruth(*yes.term, 1) && isTruth(*no.term, 0))
    return {makeConversion(type, condition.term), condition.cost + 1};
  if (isTruth(*yes.term, 1) && isTruthValued(*no.term))
    return logical(Op::Or, no);
  if (isTruth(*no.term, 0) && isTruthValued(*yes.term))
    return logical(Op::And, yes);
  // "a ? x : b ? x : y" is "a || b ? x : y".
  if (const Term &rest = stripConversions(*no.term);
      rest.is(Op::Choose) &&
      sameTerm(stripConversions(*rest.operands[1]), stripConversions(*yes.term))) {
    TermPtr either = makeOperation(Op::Or, {condition.term, rest.operands[0]});
    return {makeConversion(type,
                           makeOperation(Op::Choose, {either, rest.operands[1], rest.operands[2]})),
            condition.cost + no.cost + 1};
  }
  return {makeConversion(type, makeOperation(Op::Choose, {condition.term, yes.term, no.term})),
          condition.cost + yes.cost + no.cost + 1};
}

/// The numbers that divide so many of these that a test for it may be meant.
std::set<int64_t> sharedDivisors(const std::set<long double> &numbers) {
  // Among a few dozen numbers, two or three share an odd divisor by chance.
  constexpr long multiplesOfRound = 2, multiplesOfOdd = 4;
  constexpr int64_t largestTried = 1000;
  std::vector<int64_t> wholes;
  for (long double number : numbers)
    if (std::fabs(number) < 0x1p62L)
      wholes.push_back(int64_t(number));
  std::set<int64_t> divisors;
  auto consider = [&](int64_t divisor) {
    long multiples = llvm::count_if(wholes, [&](int64_t whole) { return whole % divisor == 0; });
    if (multiples >= multiplesOfOdd ||
        (multiples >= multiplesOfRound && (divisor % 100 == 0 || constantBits(divisor) == 0)))
      divisors.insert(divisor);
  };
  std::set<int64_t> common;
  for (size_t i = 0; i < wholes.size(); ++i)
    for (size_t k = 0; k < i; ++k)
      common.insert(std::gcd(wholes[i], wholes[k]));
  for (int64_t whole : common)
    for (int64_t part = 1; part < whole && part <= largestTried; ++part)
      if (whole % part == 0)
        consider(whole / part);
  return divisors;
}

class TreeLearner {
public:
  TreeLearner(Slot &slot, const Points &all, Budget &budget)
      : slot(slot), points(all.begin(), all.begin() + ptrdiff_t(std::min<size_t>(all.size(), 64))),
        everything(~Mask(0) >> (64 - points.size())), budget(budget) {}

  RankedTerms learn() {
    constexpr unsigned maxSplits = 4, maxSigns = 8;
    if (dispatches = addSignTests(); dispatches)
      if (RankedTerms trees = learnWithin(maxSigns); !trees.empty())
        return trees;
    dispatches = false;
    leaves.clear();
    subtrees.clear();
    if (points.size() < leastPoints)
      return {};
    collectConditions();
    return learnWithin(maxSplits);
  }

private:
  RankedTerms learnWithin(unsigned maxSplits) {
    for (unsigned splits = 1; splits <= maxSplits; ++splits) {
      RankedTerms trees;
      forEachSplit(everything, splits,
                   [&](const Costed &tree) { trees.push_back(slot.rate(tree.term, tree.cost)); });
      llvm::erase_if(trees,
                     [&](const RankedTerm &tree) { return isContrived(*tree.term, points); });
      if (!trees.empty())
        return trees;
    }
    return {};
  }

  void addCondition(const TermPtr &term, unsigned cost) {
    Mask truths = 0;
    for (size_t i = 0; i < points.size(); ++i) {
      std::optional<Word> truth = evaluateNumber(*term, points[i].inputs.data());
      if (!truth)
        return;
      truths |= *truth << i;
    }
    budget.spend(points.size());
    if (truths == 0 || truths == everything ||
        isContrived(*makeOperation(Op::Not, {tidy(term, slot.hole)}), points))
      return;
    // Conditions that split the points alike are kept as rivals of each other.
    constexpr size_t maxAlike = 3;
    auto [place, isNew] = places.try_emplace(truths, conditions.size());
    if (isNew)
      conditions.emplace_back(truths, std::vector<Costed>());
    std::vector<Costed> &alike = conditions[place->second].second;
    alike.push_back({term, cost});
    llvm::stable_sort(alike, [](const Costed &a, const Costed &b) { return a.cost < b.cost; });
    alike.resize(std::min(alike.size(), maxAlike));
  }

  void addThresholds(const TermPtr &input) {
    const Type *type = promote(input->type);
    std::set<long double> seen;
    for (const Point &point : points)
      if (long double number = numberOf(point.inputs[input->index], input->type);
          std::isfinite(number))
        seen.insert(number);
    std::optional<long double> below;
    for (long double above : seen) {
      std::optional<long double> limit = below ? simplestIn({*below, above}, type) : std::nullopt;
      for (Op op : {Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual})
        if (limit)
          addCondition(makeOperation(op, {input, makeNumber(type, *limit)}),
                       2 + constantCost(*limit));
      below = above;
    }
    if (type->isReal())
      return;
    for (int64_t divisor : sharedDivisors(seen))
      for (Op op : {Op::Equal, Op::NotEqual})
        addCondition(
            makeOperation(op, {makeOperation(Op::Remainder, {input, makeNumber(type, divisor)}),
                               makeNumber(type, 0)}),
            3 + constantCost(divisor));
  }

  bool addSignTests() {
    for (const TermPtr &input : slot.inputs())
      for (const Word sign : signsAt(*input, points))
        addCondition(makeOperation(Op::Equal, {input, makeConstant(intType(), {sign},
                                                                   characterLiteral(char(sign)))}),
                     costOfSignTest);
    return !conditions.empty();
  }

  void collectConditions() {
    Bank &bank = *slot.bank;
    unsigned depth = bank.growTo(5);
    for (unsigned head = 0; head < bank.space.nonterminals.size(); ++head)
      for (unsigned cost = 1; cost <= depth; ++cost)
        if (bank.space.nonterminals[head].type == boolType())
          for (uint32_t entry : bank.level(head, cost))
            addCondition(bank.term(entry), cost);
    for (const TermPtr &input : slot.inputs())
      if (domainOf(input->type).empty())
        addThresholds(input);
  }

  /// The operation that the points' one sign spells, if it meets them.
  Costed operationOfSign(const Points &part) {
    for (const TermPtr &input : slot.inputs()) {
      const Word sign = part[0].inputs[input->index];
      const std::optional<Op> op = signsAt(*input, points).count(sign)
                                       ? binaryOpNamed(std::string(1, char(sign)))
                                       : std::nullopt;
      for (const RankedTerm &candidate : op ? slot.listed(oneOperation) : RankedTerms())
        if (const Term &top = stripConversions(*candidate.term);
            top.is(*op) &&
            llvm::all_of(top.operands,
                         [&](const TermPtr &operand) {
                           const Term &bare = stripConversions(*operand);
                           return bare.isInput() && bare.index != input->index;
                         }) &&
            meetsAll(*candidate.term, part))
          return {candidate.term, candidate.cost};
    }
    return {};
  }

  const Costed &leaf(Mask mask) {
    auto [found, isNew] = leaves.try_emplace(mask);
    if (!isNew)
      return found->second;
    Points part;
    for (size_t i = 0; i < points.size(); ++i)
      if (mask >> i & 1)
        part.push_back(points[i]);
    // The fewer points a leaf has, the less they can justify.
    unsigned limit = part.size() == 1   ? (isTable || dispatches ? oneOperation : 2)
                     : part.size() == 2 ? 5
                                        : 7;
    Candidates fitting(slot, std::move(part));
    if (const Costed own = dispatches ? operationOfSign(fitting.points) : Costed(); own.term)
      return found->second = own;
    BankFit fitter(fitting, *slot.bank, 4);
    for (unsigned cost = 1; cost <= limit && fitting.empty(); ++cost)
      fitter.searchUpTo(cost, budget);
    for (const RankedTerm &candidate : fitting.all())
      if (!found->second.term || candidate.cost < found->second.cost)
        found->second = {candidate.term, candidate.cost};
    return found->second;
  }

  /// Visits each way to meet the points with a leaf on one side of a condition.
  template <class Visitor> void forEachSplit(Mask mask, unsigned splits, const Visitor &visitor) {
    for (const auto &[truths, alike] : conditions) {
      Mask yes = mask & truths;
      Mask no = mask & ~truths;
      if (!yes || !no || !budget.spend(1) || !leaf(yes).term)
        continue;
      if (const Costed &rest = tree(no, splits - 1); rest.term)
        for (const Costed &condition : alike)
          visitor(choose(condition, leaf(yes), rest));
    }
  }

  const Costed &tree(Mask mask, unsigned splits) {
    if (splits == 0 || leaf(mask).term)
      return leaf(mask);
    auto [found, isNew] = subtrees.try_emplace({mask, splits});
    Costed &best = found->second;
    if (isNew)
      forEachSplit(mask, splits, [&](const Costed &tree) {
        if (!best.term || tree.cost < best.cost)
          best = tree;
      });
    return best;
  }

  Slot &slot;
  Points points;
  Mask everything;
  bool isTable = hasSmallResults(points);
  Budget &budget;
  std::vector<std::pair<Mask, std::vector<Costed>>> conditions;
  std::map<Mask, size_t> places;
  std::map<Mask, Costed> leaves;
  std::map<std::pair<Mask, unsigned>, Costed> subtrees;
  bool dispatches = false; ///< Its conditions are tests of an operator's sign.
};

} // namespace

RankedTerms guessConditionals(Slot &slot, const Points &points, Budget &budget) {
  return points.size() < 2 ? RankedTerms() : TreeLearner(slot, points, budget).learn();
}

} // namespace yf::numbers
