// Programs that look for their input, or leave their output, where the examples do not.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

/// Throws with the --run that suits such a program.
void checkDelivery(const FirstRuns &first);

} // namespace yf::explain
