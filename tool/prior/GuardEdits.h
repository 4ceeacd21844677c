// Edits that put code under a condition.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// Each is the whole action. A hazard is a condition under which an operation is undefined.
struct GuardEdits {
  Trees fallbacks; ///< An operation gives 0 in the case of its hazard.
  Trees reports;   ///< A hazard is reported as an error.
  // The rest are for repairs only, as all of a fill is new.
  /// What earlier edits have added or changed applies only under a hazard, under a condition that
  /// other actions test, or under one that the numeric search is to find.
  Trees againstHazards, asSiblings, computed;
};

GuardEdits findGuardEdits(Siblings &siblings, const TreePtr &action);

} // namespace yf::prior
