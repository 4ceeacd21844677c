// Edits that fixes make far more often than working code would suggest.
//
// The weights are fitted on code that works, which seldom shows an adjustment by one or a test for
// undefined behaviour. These edits follow from C itself, so they need no sibling.
#pragma once

#include "prior/Enumerator.h"

namespace yf::prior {

/// For a whole action, which may hold earlier edits. Each cost is in nats.
std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action);

} // namespace yf::prior
