// The stock edits that are about where an action puts its values. They range over the fields of the
// objects at hand, most of which no sibling names, so the prior alone would come to them late.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// Each is the whole action.
struct StoreEdits {
  Trees added;    ///< With a store into a field of an object that it sets.
  Trees elements; ///< With a store of a value into an array or a map.
  Trees refills;  ///< A field or variable that it frees is then set anew.
  Trees skipped;  ///< A value is passed on as it is, on a condition, in place of a new one.
  Trees diverted; ///< A value goes behind a pointer that is set, and else where it went.
  /// With a step or a reset of a variable that the actions only read, and of one that they change.
  Trees firstCounts, furtherCounts;
};

StoreEdits findStoreEdits(Siblings &siblings, const TreePtr &action);

} // namespace yf::prior
