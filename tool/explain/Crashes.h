// Where the program is when it crashes or hangs: in the lexer, in an action, or outside the parser.
#pragma once

#include "explain/ParsedExamples.h"

namespace yf::explain {

/// Also where a script hides it from the exit status.
bool hasCrashed(const run::Run &run);

/// Of the shortest failing example that crashes. One that follows a hole may be the doing of its
/// placeholder, and is passed over, as is one that follows a syntax error.
std::optional<Cause> findCrash(ParsedExamples &parsed);

} // namespace yf::explain
