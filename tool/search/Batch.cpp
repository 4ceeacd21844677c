#include "search/Batch.h"

#include "search/OpenText.h"
#include "search/Variations.h"

namespace yf::search {
namespace {

constexpr size_t likelyAnswers = 4;
/// So that long actions do not make a build slow.
constexpr size_t maxNodes = 30'000;
/// So that listing does not take long where most candidates differ only in their leaves.
constexpr size_t maxCandidatesPerVersion = 6;
/// In nats. Where there are few likely candidates, the unlikely ones take long to list.
constexpr float maxSpread = 11;

} // namespace

Batch::Batch(CodeSpace &code, const program::Program &program, bool isFirst)
    : code(code), program(program), isFirst(isFirst) {}

void Batch::add(unsigned hole, const TreePtr &candidate, float cost) {
  firstCost = candidates++ == 0 ? cost : firstCost;
  lastCost = cost;
  const program::Version version{hole, withMarkers(code.catalog.store, candidate, hole)};
  if (!keys.insert(program.keyOf(version)).second)
    return;
  versions.push_back(version);
  nodes += countNewParts(*candidate);
  if (isFirst && keys.size() <= likelyAnswers)
    for (const Part &part : varyParts(*code.spaceOf(hole), version.tree))
      for (const TreePtr &variation : part.variations)
        versions.push_back({hole, variation});
}

bool Batch::holds(size_t size) const {
  return keys.size() >= size || candidates >= maxCandidatesPerVersion * size || nodes >= maxNodes ||
         lastCost > firstCost + maxSpread;
}

} // namespace yf::search
