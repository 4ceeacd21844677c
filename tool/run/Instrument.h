// Rewrites a sketch so that its holes and watched expressions pause and talk to us.
#pragma once

#include "run/Versions.h"
#include "run/Watched.h"

namespace yf::run {

/// What the compiler says if Bison's skeleton did not take our trace points.
extern const char *const missingTracePoints;

/// The grammar's text, with every line where it was.
std::string instrument(const Sketch &sketch, const VersionTable &versions,
                       const std::vector<WatchedSite> &watched);

} // namespace yf::run
