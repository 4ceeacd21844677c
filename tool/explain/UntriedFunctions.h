// The project's functions that a search has not tried, and how to have them tried.
#pragma once

#include "search/CodeSpace.h"

namespace yf::explain {

/// Notes for a failure to fill or repair these holes.
Diagnostics describeUntried(search::CodeSpace &code, const judge::HoleSet &holes);

} // namespace yf::explain
