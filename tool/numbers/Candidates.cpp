#include "numbers/Candidates.h"

#include "numbers/Contrived.h"
#include "numbers/Operators.h"
#include "numbers/Relevance.h"

#include <algorithm>

namespace yf::numbers {
namespace {

constexpr size_t maxCandidates = 2000;

bool computes(const Term &term) {
  bool does = false;
  forEachPart(term, [&](const Term &part) {
    does |= part.kind == Term::Kind::Operation && (isArithmetical(part.op) || isShift(part.op));
  });
  return does;
}

} // namespace

Candidates::Candidates(const Slot &slot, const Points &points) : slot(slot) {
  auto isSymbol = [&](long double number) {
    return std::any_of(slot.hints.symbols.begin(), slot.hints.symbols.end(),
                       [&](const TermPtr &symbol) {
                         return numberOf(symbol->value.word, symbol->type) == number;
                       });
  };
  mapsSymbols = slot.hints.areSymbolsUsual &&
                std::all_of(points.begin(), points.end(), [&](const Point &point) {
                  return isSymbol(point.target.low) &&
                         std::all_of(point.inputs.begin(), point.inputs.end(), isSymbol);
                });
}

bool Candidates::offer(const TermPtr &term, unsigned cost, const Points &points) {
  RankedTerm candidate = slot.rate(term, cost, points);
  const Term &tidied = *candidate.term;
  if (mapsSymbols && computes(tidied)) {
    candidate.rank += 4 * RankedTerm::rankPerCost;
    candidate.plainRank += 4 * RankedTerm::rankPerCost;
  }
  auto isMet = [&](const Point &point) { return point.isMetBy(tidied); };
  if (!std::all_of(points.begin(), points.end(), isMet) || isContrived(tidied, points))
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
  auto twin = std::find(fingerprints.begin(), fingerprints.end(), fingerprint);
  if (twin != fingerprints.end()) {
    auto rival = ranked.begin() + (twin - fingerprints.begin());
    if (rival->rank <= candidate.rank)
      return true;
    ranked.erase(rival);
    fingerprints.erase(twin);
  }
  auto place = std::upper_bound(ranked.begin(), ranked.end(), candidate.rank,
                                [](unsigned rank, const RankedTerm &c) { return rank < c.rank; });
  fingerprints.insert(fingerprints.begin() + (place - ranked.begin()), fingerprint);
  ranked.insert(place, std::move(candidate));
  if (ranked.size() > maxCandidates) {
    ranked.pop_back();
    fingerprints.pop_back();
  }
  return true;
}

} // namespace yf::numbers
