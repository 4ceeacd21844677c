// Finds the candidates that need a symbol which the linker could not find.
#pragma once

#include "build/CompilerFlags.h"
#include "build/Rejections.h"

namespace yf::build {

/// A linker names only a few uses of each symbol, so this reads the parser's assembly. It follows
/// calls through inline functions and templates. False if it rejects nothing.
bool screenUndefined(std::string_view assembly, const Words &undefined, Rejections &rejections);

} // namespace yf::build
