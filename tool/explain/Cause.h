// What the runs show to be wrong, before any search.
#pragma once

#include "support/Diagnostic.h"

namespace yf::explain {

struct Cause {
  Diagnostics diagnostics;
  bool isSure = false; ///< No edit of the grammar can then be right.
};

} // namespace yf::explain
