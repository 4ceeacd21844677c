// What a program prints or returns whatever its actions do, and no example expects.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

/// Throws for such text or such a status, with the line that allows it.
void checkConstantOutput(const FirstRuns &first);

} // namespace yf::explain
