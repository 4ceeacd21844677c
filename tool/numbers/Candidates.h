// The terms that have been found for one slot and one set of points, likeliest first. Each has a
// fingerprint of its values on the bank's samples, and of two with the same only the likelier
// stays.
#pragma once

#include "numbers/Slot.h"

namespace yf::numbers {

class Candidates {
public:
  Candidates(Slot &slot, Points given);

  /// Adds the term if it meets the points and is not contrived, and says so.
  bool offer(const TermPtr &term, unsigned cost);
  const RankedTerms &all() const { return ranked; }
  bool empty() const { return ranked.empty(); }

  /// So many of the first points are those that rule out the most.
  static constexpr size_t maxKeys = 6;
  Slot &slot;
  const Points points;

private:
  bool mapsSymbols = false; ///< Every input and result is a named constant, as in a typing rule.
  RankedTerms ranked;
  std::vector<uint64_t> fingerprints;
};

} // namespace yf::numbers
