// Edits that fixes make far more often than working code would suggest.
//
// They are an adjustment by one, an update in place of a store, a further clause, a test for
// undefined behaviour, yyerrok, a plain value in place of a guess, and the edits of StoreEdits.h.
// These follow from the types at hand, so they need no sibling, where the fitted weights lean on
// one.
#pragma once

#include "prior/Enumerator.h"

namespace yf::prior {

/// For a block, which may hold earlier edits. Each cost is in nats.
std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action);

} // namespace yf::prior
