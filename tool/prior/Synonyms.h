// Constants of one value behave alike, so only their names can say which is meant.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// A constant with the value of this argument, whose name suits the rule and the call far better,
/// or the plain number for a name that does not belong there. Null if there is none.
const Template *findBetterName(const Siblings &siblings, const Tree &call, const Tree &argument);

} // namespace yf::prior
