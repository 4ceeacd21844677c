// What a program prints or returns whatever its actions do, and no example expects.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

/// An error for such text and one for such a status, each with the line that allows it.
Diagnostics findConstantOutput(const FirstRuns &first);

} // namespace yf::explain
