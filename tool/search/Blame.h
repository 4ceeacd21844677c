// Which holes are to blame for the examples that still fail.
//
// A hole is vouched for by each passing example that reaches it. Where none passes yet, as with
// whole files, the parts of an output speak: each candidate that is tried shows which pieces of it
// the hole has a hand in. A hole whose pieces are all right is not what is wrong with that example.
#pragma once

#include "search/State.h"

namespace yf::search {

class Blame {
public:
  explicit Blame(const State &state) : state(state) {}

  /// Another candidate for the hole has turned the case's outcome into `other`.
  void noteChange(unsigned hole, const State::Verdict &verdict, const judge::Outcome &other);
  /// The hole has new code, of that cost.
  void noteCode(unsigned hole, float cost);

  size_t passingCount(unsigned hole) const;
  /// From 0 to 1: how likely its code is to be wrong, by its cost and the examples that it meets.
  float wrongnessOf(unsigned hole) const;
  /// The same, for being what is wrong with this failing case.
  float chanceOf(unsigned hole, const State::Verdict &verdict) const;
  /// Whether the examples bear its code out: one passes, or other code for it only spoils pieces
  /// that are right.
  bool isSupported(unsigned hole) const;

private:
  /// The largest share of wrong pieces among those that one candidate has changed; none if too few
  /// candidates have changed any.
  std::optional<float> implicationOf(unsigned hole, const State::Verdict &verdict) const;

  const State &state;
  std::map<unsigned, float> costs;
  judge::HoleSet
      contributors; ///< Right pieces of an output have been seen to depend on their code.
  /// By hole and case, the smallest sets of pieces that a candidate has changed.
  std::map<unsigned, std::map<const judge::Case *, std::vector<judge::Faults>>> footprints;
};

} // namespace yf::search
