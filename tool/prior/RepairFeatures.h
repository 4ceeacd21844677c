// The features of a repair that meets the examples, from what it does to the present code.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// `repaired` is to take the place of the site's body.
void addRepairFeatures(const Siblings &siblings, const TreePtr &repaired, Score &score);

/// Whether the repair has arithmetic with a new number, which can be made to suit any few examples.
bool addsArithmetic(const Tree &present, const Tree &repaired);
/// What the repair has put a constant in the place of, if that read a value of the rule.
TreePtr findFrozenRead(const TreePtr &present, const TreePtr &repaired);

} // namespace yf::prior
