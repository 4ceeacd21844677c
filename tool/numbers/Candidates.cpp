#include "numbers/Candidates.h"

#include "numbers/Overfitting.h"

namespace yf::numbers {
namespace {

constexpr size_t maxCandidates = 2000;

/// Large, distinct values rule out the most; zeros hide operands.
double informativeness(const Point &point) {
  double score = point.target.isFinite() ? std::min(point.target.evidence(), 12.0) : -10;
  for (Word input : point.inputs)
    score -= input == 0 ? 3 : 0;
  return score - (point.target.contains(0) ? 5 : 0);
}

Points keysFirst(Points points) {
  llvm::stable_sort(points, [](const Point &a, const Point &b) {
    return informativeness(a) > informativeness(b);
  });
  // A point that repeats the result of an earlier one rules out less, so it moves back.
  for (size_t key = 1; key < std::min(Candidates::maxKeys, points.size()); ++key) {
    auto at = points.begin() + ptrdiff_t(key);
    auto different = std::find_if(at, points.end(), [&](const Point &point) {
      return point.target.low != points[key - 1].target.low;
    });
    if (different != points.end())
      std::rotate(at, different, different + 1);
  }
  return points;
}

} // namespace

Candidates::Candidates(Slot &slot, Points given) : slot(slot), points(keysFirst(std::move(given))) {
  auto isSymbol = [&](long double number) {
    return llvm::any_of(slot.hints.symbols,
                        [&](const TermPtr &symbol) { return symbol->number() == number; });
  };
  mapsSymbols = slot.hints.areSymbolsUsual && llvm::all_of(points, [&](const Point &point) {
                  return isSymbol(point.target.low) && llvm::all_of(point.inputs, isSymbol);
                });
}

bool Candidates::offer(const TermPtr &term, unsigned cost) {
  RankedTerm candidate = slot.rate(term, cost, points);
  const Term &tidied = *candidate.term;
  auto computes = [](const Term &part) { return part.is(isArithmetical) || part.is(isShift); };
  if (mapsSymbols && anyPart(tidied, computes)) {
    candidate.rank += 4 * RankedTerm::rankPerCost;
    candidate.plainRank += 4 * RankedTerm::rankPerCost;
  }
  if (!meetsAll(tidied, points) || isContrived(tidied, points))
    return false;
  // Peeling can build a term the long way round, as in "a - b + b". A DSL may leave no other.
  if (!slot.hole.dsl && hasCancellingInput(tidied, points))
    return false;
  // The samples may not tell two thresholds apart, so those are never merged.
  uint64_t fingerprint = slot.bank->fingerprint(tidied);
  forEachPart(tidied, [&](const Term &part) {
    if (isThreshold(part))
      fingerprint += (stripConversions(*part.operands[1]).value.word << 8) + Word(part.op);
  });
  auto twin = llvm::find(fingerprints, fingerprint);
  if (twin != fingerprints.end()) {
    auto rival = ranked.begin() + (twin - fingerprints.begin());
    if (rival->rank <= candidate.rank)
      return true;
    ranked.erase(rival);
    fingerprints.erase(twin);
  }
  auto place = llvm::upper_bound(ranked, candidate);
  fingerprints.insert(fingerprints.begin() + (place - ranked.begin()), fingerprint);
  ranked.insert(place, std::move(candidate));
  if (ranked.size() > maxCandidates) {
    ranked.pop_back();
    fingerprints.pop_back();
  }
  return true;
}

} // namespace yf::numbers
