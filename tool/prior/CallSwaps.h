// The stock edit that regroups nested calls. The prior's own swaps are of leaves only.
#pragma once

#include "code/Template.h"

namespace yf::prior {

/// The code with a call and another argument of its type in each other's places.
Trees findCallSwaps(const TreePtr &code);

} // namespace yf::prior
