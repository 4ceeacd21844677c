// What can be told only from a whole action.
//
// Decisions are made one at a time, so none of them pays for a value that is left unread at the
// end, or for a result that is never set. The review adds that cost to a finished candidate.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// In nats, and never negative. `body` is the site's whole action. It is capped, so that near
/// misses are still listed.
float review(const Siblings &siblings, const TreePtr &body);

/// For code that meets the examples, in the place of review(). It has no cap, and also charges for
/// the signs that code passes only because the examples are weak.
float costOfAnswer(const Siblings &siblings, const TreePtr &body, Observation *record = nullptr);

/// A struct of which the body skips a field that nearly all its other readers take, or null.
const Template *findPartlyRead(const Siblings &siblings, const TreePtr &body);

} // namespace yf::prior
