// When the search for code stops for a build.
//
// A move that is not compiled is postponed, and worse ones are tried in its place. That ends
// once it has taken about as long as a build would, or once the postponed moves promise more for a
// build's time than the next moves do. Effort is counted in moves, not seconds, so that results do
// not depend on the machine.
#pragma once

#include <cstddef>

namespace yf::search {

class BuildTiming {
public:
  /// A build is put off longer after each that has brought no answer, and where it is so many
  /// times slower than a small one.
  BuildTiming(size_t builds, size_t slowness);

  /// `chance` is that of its being the answer, or 0 if its priority is no probability.
  void notePostponed(bool isUrgent, float chance);
  void noteTried(float priority);
  void noteRuns(size_t runs);
  /// In the units of Catalog::work.
  void noteListing(size_t work);

  bool isBuildDue() const { return effort >= buildEffort || outweighs; }
  /// Whether it is due for the sake of a few likely moves, which a small build can hold.
  bool isForLikelyMoves() const { return outweighs; }
  size_t postponedCount() const { return postponed; }

private:
  float buildEffort;
  float effort = 0;
  float urgency = 0; ///< How much each further move counts.
  float postponedChance = 0;
  size_t postponed = 0;
  bool outweighs = false;
};

} // namespace yf::search
