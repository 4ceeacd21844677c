// What speaks for a passing variation of an answer, beside the prior.
//
// Tests are written to show what code does, so a part that shows in none is likelier to be the
// search's than the user's.
#pragma once

#include "prior/Siblings.h"

namespace yf::audit {

/// In nats. `part` is the part of the answer that has been varied.
float parsimonyOf(const prior::Siblings &siblings, const Tree &answer, const Tree &part,
                  const Tree &variation);

} // namespace yf::audit
