// Repairs that only memorise the examples.
#pragma once

#include "analysis/Sketch.h"
#include "judge/Case.h"

namespace yf::repair {

/// Whether the repair has as many new literals as examples that call for it, and at least two. It
/// could then meet any examples.
bool overfits(const Sketch &sketch, const Completion &terms, size_t failing);
/// The same for one edit, which then need not be tried.
bool overfits(const Tree &present, const Tree &edited, size_t failing);

} // namespace yf::repair
