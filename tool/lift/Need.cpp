#include "lift/Need.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::lift {

numeric::Points pointsFor(unsigned slot, const std::vector<Need> &needs, bool withGuesses) {
  numeric::Points points;
  for (const Need &need : needs) {
    if (need.slot != slot || (need.point.isGuess && !withGuesses))
      continue;
    auto twin = llvm::find_if(
        points, [&](const numeric::Point &point) { return point.inputs == need.point.inputs; });
    std::optional<numeric::Target> both =
        twin == points.end() ? std::nullopt : numeric::intersect(twin->target, need.point.target);
    if (both)
      twin->target = *both;
    else
      points.push_back(need.point);
  }
  return points;
}

numeric::Evidence evidenceFor(unsigned slot, const std::vector<Need> &needs) {
  numeric::Evidence evidence;
  for (const Need &need : needs)
    if (need.slots[slot] && need.evidence > 0) {
      evidence.bits += need.evidence;
      ++evidence.observations;
    }
  return evidence;
}

} // namespace yf::lift
