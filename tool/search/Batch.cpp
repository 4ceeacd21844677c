#include "search/Batch.h"

#include "search/OpenText.h"
#include "search/Variations.h"

#include <cmath>

namespace yf::search {
namespace {

/// Variations are made of so many candidates, or until they add this share to the size.
constexpr size_t likelyAnswers = 4;
constexpr float shareOfVariations = 0.5F;
/// So that long actions do not make a build slow.
constexpr size_t maxNodes = 30'000;
/// So that listing does not take long where most candidates differ only in their leaves.
constexpr size_t maxCandidatesPerVersion = 6;
/// A later build serves far more candidates than it is made for, so it need not look as far ahead.
constexpr size_t maxCandidatesPerLaterVersion = 1;
/// In nats. Where there are few likely candidates, the unlikely ones take long to list.
constexpr float maxSpread = 11;
/// So that listing takes no longer than the build. See Catalog::work.
constexpr size_t leastWork = 500'000, workOfVersion = 10'000;

} // namespace

Batch::Batch(CodeSpace &code, const run::Program &program, size_t size, bool isFirst)
    : code(code), program(program), size(size), isFirst(isFirst),
      lastWork(code.catalog.work + leastWork + workOfVersion * size) {}

void Batch::add(unsigned hole, const TreePtr &candidate, float cost) {
  firstCost = candidates++ == 0 ? cost : firstCost;
  lastCost = cost;
  const run::Version version{hole, withMarkers(code.catalog.store, candidate, hole)};
  versions.push_back(version);
  if (!keys.insert(program.shapeOf(version)).second)
    return;
  nodes += countNewParts(*candidate);
  if (isFirst && keys.size() <= likelyAnswers &&
      float(variationKeys.size()) < shareOfVariations * float(size))
    addVariations(version);
}

void Batch::addVariations(const run::Version &version) {
  for (const Part &part : varyParts(*code.spaceOf(version.hole), version.tree))
    for (const TreePtr &tree : part.variations)
      if (const uint64_t shape =
              program.shapeOf(versions.emplace_back(run::Version{version.hole, tree}));
          !keys.count(shape))
        variationKeys.insert(shape);
}

bool Batch::isFull() const {
  return keys.size() >= size ||
         candidates >= (isFirst ? maxCandidatesPerVersion : maxCandidatesPerLaterVersion) * size ||
         nodes >= maxNodes || lastCost > firstCost + maxSpread ||
         (candidates > 0 && code.catalog.work > lastWork);
}

std::vector<run::Version> firstVersions(CodeSpace &code, const run::Program &program, unsigned hole,
                                        CandidateList &list, size_t size, bool isFirst) {
  Batch batch(code, program, size, isFirst);
  for (size_t index = 0; !batch.isFull() && std::isfinite(list.leastCostAt(index));) {
    code.job.checkAlive();
    if (const prior::Candidate *next = list.at(index, list.leastCostAt(index) + listingStep)) {
      batch.add(hole, next->tree, next->cost);
      ++index;
    }
  }
  return std::move(batch.versions);
}

} // namespace yf::search
