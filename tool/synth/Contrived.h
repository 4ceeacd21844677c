// A term that memorises the examples is no answer.
#pragma once

#include "synth/Target.h"

namespace yf {

/// Whether the term has a special case that only one point calls for.
bool isContrived(const Term &term, const Points &points);

} // namespace yf
