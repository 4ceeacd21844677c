// Edits that fixes make far more often than working code would suggest.
//
// Small slips are here, and the rest in ClauseEdits.h, GuardEdits.h, PrintEdits.h and StoreEdits.h.
// Most follow from the types at hand, where the fitted weights lean on a sibling.
#pragma once

#include "prior/Enumerator.h"

namespace yf::prior {

/// For a block or an expression, which may hold earlier edits. Each cost is in nats.
std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action);

} // namespace yf::prior
