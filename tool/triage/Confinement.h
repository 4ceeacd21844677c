// Whether a program can work at all under the confinement of candidates.
#pragma once

#include "triage/FirstRuns.h"

namespace yf::triage {

/// Only the user's own code is ever run unconfined to find this out.
bool needsMoreThanConfinement(const FirstRuns &first, builder::Builder &builder);

} // namespace yf::triage
