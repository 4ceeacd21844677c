// The project's functions that a search has not tried, and how to have them tried.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// Notes for a failure to fill or repair these holes.
Diagnostics describeWithheld(CodeSpace &code, const judge::HoleSet &holes);

} // namespace yf::search
