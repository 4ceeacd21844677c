// Rewrites a sketch so that its holes and watched expressions pause and talk to us.
#pragma once

#include "program/Operations.h"
#include "program/Watched.h"

namespace yf {

/// What the compiler says if Bison's skeleton did not take our trace points.
extern const char *const missingTracePoints;

/// The grammar's text, with every line where it was.
std::string instrument(const Sketch &sketch, const Operations &operations,
                       const std::vector<WatchedSite> &known);

/// The code on one line, without its comments.
std::string onOneLine(std::string_view code);

} // namespace yf
