// Spells enumerators as the actions do.
#pragma once

#include "analysis/Sketch.h"

namespace yf::analysis {

/// Where an action names one enumerator of an enum, the others get the same qualifier, in the
/// sketch's types and in its declarations.
void qualifyAsActionsDo(Sketch &sketch);

} // namespace yf::analysis
