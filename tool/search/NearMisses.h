// The failing attempts that a front goes on from.
//
// Unlikely code may come close by accident. So beside the closest attempts, the closest and the
// likeliest of each of the likeliest niches are kept. A niche is the attempts that change the same
// holes, and call the same functions for their effects.
#pragma once

#include "search/Attempt.h"

#include <map>

namespace yf::search {

class NearMisses {
public:
  /// Attempts that fail alike in other niches may stand in for one another, unless this is set.
  explicit NearMisses(bool keepsNichesApart) : keepsNichesApart(keepsNichesApart) {}

  /// Notes that its niche makes headway. Returns whether it is close enough to be kept.
  bool mayKeep(const Attempt &attempt);
  /// Null if it is not kept. Others may be dropped for it.
  AttemptPtr add(Attempt attempt);
  /// What adds to the priority of each move from it; none if it is not kept.
  std::optional<float> doubtOf(const AttemptPtr &attempt) const;
  /// Closest first.
  const std::vector<AttemptPtr> &all() const { return kept; }

private:
  std::map<AttemptPtr, size_t> rank(const std::vector<AttemptPtr> &attempts) const;
  bool eclipses(const Attempt &one, const Attempt &other) const;

  bool keepsNichesApart;
  std::vector<AttemptPtr> kept;
  std::map<AttemptPtr, size_t> ranks;
  std::map<uint64_t, float> nicheCosts; ///< The least at which each has made headway.
};

} // namespace yf::search
