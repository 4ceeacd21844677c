// Edits that make an action print the values which its hole was given.
//
// A format's text is read off the output only if its values are all there and in their order, so no
// near miss leads to one. The prior spreads too thinly over the orders of three values or more.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// The action with a print of all the listed values, or all but one, in each order.
Trees findPrintEdits(Siblings &siblings, const TreePtr &action);
/// Where $$ is an array of characters, the action with a sprintf into it of some of those values.
Trees findBufferEdits(Siblings &siblings, const TreePtr &action);

} // namespace yf::prior
