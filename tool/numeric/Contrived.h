// A term that memorises the examples is no answer.
#pragma once

#include "numeric/Target.h"

namespace yf {

/// Whether the results are a few codes, of which one example for each case is all there can be.
bool hasSmallResults(const Points &points);

/// Whether the term has a special case that only one point calls for.
bool isContrived(const Term &term, const Points &points);

} // namespace yf
