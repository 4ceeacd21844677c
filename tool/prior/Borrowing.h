// Code that is another action's, word for word, with the site's own values.
//
// The weights follow the closest siblings. Yet a rule may be shorthand for a far one, as `until C`
// is for `not C`, so each action has a small chance of being copied, whatever the weights say.
// That chance is large where several close siblings have the same action, which the weights, as
// they charge for each step, make too dear.
// A small chance also goes to a longer form of the site's rule, with defaults, as `[5]` is short
// for `[0..5]`.
#pragma once

#include "prior/Derivation.h"

namespace yf::prior {

/// Those that read all that the hole is handed. None for a repair, or for a DSL.
std::vector<Candidate> findBorrowed(Siblings &siblings);

} // namespace yf::prior
