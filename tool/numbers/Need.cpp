#include "numbers/Need.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::numbers {

Points pointsFor(unsigned slot, const std::vector<Need> &needs, bool withGuesses) {
  Points points;
  for (const Need &need : needs) {
    if (need.slot != slot || (need.point.isGuess && !withGuesses))
      continue;
    auto twin = llvm::find_if(
        points, [&](const Point &point) { return point.inputs == need.point.inputs; });
    std::optional<Target> both =
        twin == points.end() ? std::nullopt : intersect(twin->target, need.point.target);
    if (both)
      twin->target = *both;
    else
      points.push_back(need.point);
  }
  return points;
}

Evidence evidenceFor(unsigned slot, const std::vector<Need> &needs) {
  Evidence evidence;
  for (const Need &need : needs)
    if (need.slots[slot] && need.evidence > 0) {
      evidence.bits += need.evidence;
      ++evidence.observations;
    }
  return evidence;
}

} // namespace yf::numbers
