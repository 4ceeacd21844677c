// The features of a repair that meets the examples, from what it does to the present code.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// `repaired` is to take the place of the site's body.
void addRepairFeatures(const Siblings &siblings, const TreePtr &repaired, Score &score);

} // namespace yf::prior
