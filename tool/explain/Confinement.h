// Whether a program can work at all under the confinement of candidates.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

/// Only the user's own code is ever run unconfined to find this out.
bool needsMoreThanConfinement(const FirstRuns &first, build::Builder &builder);

} // namespace yf::explain
