#include "numbers/Portfolio.h"

#include "numbers/LinearFit.h"
#include "numbers/Overfitting.h"
#include "numbers/Schema.h"
#include "numbers/SchemaFit.h"
#include "numbers/TreeFit.h"
#include "support/Text.h"

#include <llvm/ADT/ArrayRef.h>

#include <utility>

namespace yf::numbers {
namespace {

/// The small schemas get one part in this many of the budget.
constexpr uint64_t smallSchemaShare = 6;
/// Enough to scan an inner constant of five digits in each of those that narrowing cannot prune.
constexpr uint64_t mostForSmallSchemas = 10'000'000;
/// By this cost the bank has had its chance at the terms that hold only everyday constants.
constexpr unsigned largestSchemaCost = 8;

} // namespace

Portfolio::Portfolio(Slot &slot, Points points, double evidence, const Effort &effort)
    : slot(slot), found(slot, std::move(points)), fitter(found, *slot.bank, effort.bankDepth),
      effort(effort), evidence(evidence),
      costLimit(slot.hole.dsl ? maxCost
                              : std::min(maxCost, std::max(7U, 5 + unsigned(evidence / 3.6)))),
      guessLimit(7 + unsigned(std::max(evidence / 2, 4.0 * double(pointCount())))),

      // A DSL says what may be written, and these guesses would not keep to it.
      triedLinear(slot.hole.dsl),
      dispatches(llvm::any_of(
          slot.inputs(),
          [&](const TermPtr &input) { return !signsAt(*input, found.points).empty(); })),
      triedConditionals(slot.hole.dsl || (!effort.isThorough && !dispatches &&
                                          slot.type()->kind != Type::Kind::Enum)) {}

bool Portfolio::offerGuess(const TermPtr &term, unsigned cost) {
  // Constants that hold most of what the examples say have only memorised them.
  constexpr double freeBits = 10;
  double bits = 0;
  forEachPart(*term, [&](const Term &part) {
    if (part.isConstant() && part.type->isNumber() && !(dispatches && startsWith(part.name, "'")))
      bits += constantBits(part.number());
  });
  return (cost <= guessLimit || dispatches) && bits <= freeBits + evidence / 2 &&
         found.offer(term, cost);
}

void Portfolio::trySchemas(unsigned operators, Budget &budget) {
  // An operator and its constant cost about this much.
  constexpr unsigned costPerOperator = 4;
  while (!slot.hole.dsl && schemaOperators < operators &&
         (schemaOperators + 1) * costPerOperator < guessLimit)
    if (fitSchemas(slot, found.points, evidence, ++schemaOperators, budget,
                   [&](const TermPtr &term) { return offerGuess(term, estimateCost(*term)); }))
      schemaOperators = Schema::maxOperators;
}

/// If a short term meets all points but one, that one is a slip, or a small exception such as a
/// guard.
void Portfolio::limitIfOnePointIsOdd() {
  constexpr unsigned shortTerm = 4;
  constexpr unsigned exception = 7;
  const Points &points = found.points;
  if (points.size() < 4 || slot.hole.dsl || hasSmallResults(points))
    return;
  for (const RankedTerm &candidate : slot.listed(shortTerm)) {
    size_t misses = 0;
    for (size_t i = 0; i < points.size() && misses < 2; ++i)
      misses += !points[i].isMetBy(*candidate.term);
    if (misses == 1 && candidate.plainRank < (candidate.cost + 2) * RankedTerm::rankPerCost) {
      costLimit = std::min(costLimit, candidate.cost + exception - 2);
      guessLimit = std::min(guessLimit, candidate.cost + exception);
    }
  }
}

/// The core of the space goes first, and three levels ahead of the whole once levels get dear.
void Portfolio::searchDeeper(unsigned cost, Budget &budget) {
  unsigned cheap = slot.hints.isAboutBits ? 7 : 6;
  constexpr unsigned lead = 3;
  if (cost <= cheap || !slot.coreBank || !slot.domain().empty())
    return fitter.searchUpTo(cost, budget);
  if (!core)
    core.emplace(found, *slot.coreBank, effort.bankDepth);
  Budget share(budget.job, budget.remaining() / 3 * 2);
  if (!isCoreSpent)
    core->searchUpTo(cost, share);
  isCoreSpent |= share.isSpent();
  budget.spend(share.used());
  bool lags = !isCoreSpent && cost < costLimit && found.empty();
  // Once there is an answer, the whole space gets a fair chance to have a better one.
  constexpr uint64_t leastChance = 100'000;
  Budget chance(budget.job, found.empty()
                                ? budget.remaining()
                                : std::min(budget.remaining(), leastChance + budget.used() / 2));
  fitter.searchUpTo(lags ? std::max(cheap, cost - lead) : cost, chance);
  budget.spend(chance.used());
}

const RankedTerms &Portfolio::upTo(unsigned rank, Budget &budget) {
  constexpr unsigned leastLinear = 6;
  // Among reals a long formula is likelier than a conditional.
  unsigned leastConditional = dispatches ? leastLinear : slot.type()->isReal() ? 11 : 8;
  unsigned cost = rank / RankedTerm::rankPerCost;
  fitter.searchUpTo(std::min(cost, leastLinear - 1), budget);
  if (cost >= leastLinear && !std::exchange(triedLinear, true)) {
    budget.spend(5000);
    limitIfOnePointIsOdd();
    for (const TermPtr &term : guessLinearTerms(slot, found.points))
      offerGuess(term, estimateCost(*term));
  }
  if (cost >= leastLinear) {
    Budget share(budget.job, std::min(budget.remaining() / smallSchemaShare, mostForSmallSchemas));
    trySchemas(cost > leastLinear && found.empty() ? 2 : 1, share);
    budget.spend(share.used());
  }
  searchDeeper(std::min(cost, leastConditional - 1), budget);
  if (cost >= leastConditional && !std::exchange(triedConditionals, true)) {
    Budget share(budget.job, budget.remaining() / 2);
    for (const RankedTerm &tree : guessConditionals(slot, found.points, share))
      offerGuess(tree.term, tree.cost);
    budget.spend(share.used());
  }
  searchDeeper(std::min(cost, costLimit), budget);
  return found.all();
}

const RankedTerm *Portfolio::best(Budget &budget) {
  for (unsigned cost = 1; cost <= maxCost; ++cost) {
    const RankedTerms &terms = upTo(cost * RankedTerm::rankPerCost, budget);
    // The largest schemas have a budget of their own, so that they cost the bank no depth.
    if (cost == largestSchemaCost && terms.empty() && effort.schemaWork) {
      Budget own(budget.job, effort.schemaWork);
      trySchemas(Schema::maxOperators, own);
    }
    // Past a few more levels, a larger term that only follows the hints better is not worth
    // finding.
    if (!terms.empty() &&
        (terms[0].rank < (cost + 1) * RankedTerm::rankPerCost || cost >= terms[0].cost + 3))
      break;
  }
  return found.empty() ? nullptr : found.all().data();
}

RankedTerms fitGuesses(const Job &job, Slot &slot, const Points &points, double evidence,
                       const Effort &effort) {
  constexpr size_t maxParts = 6;
  constexpr size_t perPart = 3;
  RankedTerms pool;
  for (size_t part = 0;
       !points.empty() && part <= (points.size() > 1 ? std::min(points.size(), maxParts) : 0);
       ++part) {
    Points some = points;
    if (part > 0) {
      std::rotate(some.begin(), some.begin() + ptrdiff_t(part - 1), some.end());
      some.resize(std::min<size_t>(points.size() - 1, points.size() > 4 ? 3 : 2));
    }
    Budget share(job, part == 0 ? effort.work : std::min(effort.work, stageEfforts[0].work) / 2);
    Portfolio portfolio(slot, std::move(some), evidence, part == 0 ? effort : stageEfforts[0]);
    const RankedTerm *best = portfolio.best(share);
    // Nothing simpler is likely to turn up than a short term that meets every point.
    bool isEnough = part == 0 && best && isModest(*best->term);
    const llvm::ArrayRef<RankedTerm> found = portfolio.upTo(0, share);
    llvm::append_range(pool, found.take_front(part ? perPart : 4 * perPart));
    if (isEnough)
      break;
  }
  llvm::stable_sort(pool);
  return pool;
}

} // namespace yf::numbers
