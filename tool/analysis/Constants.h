// Gathers the constants, null pointers and libm functions that holes may use.
#pragma once

#include "analysis/Pass.h"

namespace yf::analysis {

/// Where an action names one enumerator of an enum, the others get the same qualifier, in the
/// sketch's types and in its declarations.
void qualifyAsActionsDo(Sketch &sketch);

/// Needs the actions and the holes' inputs. `requested` are the constants named by --use.
void collectConstants(Pass &pass, const Terms &requested);

} // namespace yf::analysis
