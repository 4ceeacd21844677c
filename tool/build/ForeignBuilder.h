// The project's own build, for a call with --build. It runs once to show how it generates and
// compiles the parser, and then once for each program.
#pragma once

#include "build/Builder.h"

namespace yf::build {

std::unique_ptr<Builder> makeForeignBuilder(Job &job, const Grammar &grammar,
                                            const BuildOptions &options);

} // namespace yf::build
