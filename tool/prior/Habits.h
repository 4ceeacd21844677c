// What goes together in this grammar, and what an answer does otherwise.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// Whether the action has no `if`, although nearly all that resemble it have one same condition.
bool lacksUsualBranch(const Siblings &siblings, const Tree &body);

/// Whether a new constant is the first argument of a call, although wherever else the grammar has
/// it there, the call has another number of operands. A token's $n counts as its constant.
bool hasTagOutOfPlace(const Siblings &siblings, const Tree &body);

} // namespace yf::prior
