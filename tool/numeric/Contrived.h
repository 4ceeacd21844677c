// A term that memorises the examples is no answer.
#pragma once

#include "numeric/Target.h"

namespace yf::numeric {

/// Whether the results are a few codes, of which one example for each case is all there can be.
bool hasSmallResults(const Points &points);

/// Whether the term has a special case that only one point calls for.
bool isContrived(const Term &term, const Points &points);

/// What some examples say about a slot.
struct Evidence {
  double bits = 0;
  size_t observations = 0; ///< Expected numbers and decisions that depend on the slot.
};

/// Whether the term has so many free constants that it would have met other examples as well.
bool memorises(const Term &term, const Evidence &evidence);

} // namespace yf::numeric
