// Our own build of a grammar and the listed sources, for a call without --build.
#pragma once

#include "build/Builder.h"

namespace yf::build {

std::unique_ptr<Builder> makeOwnBuilder(Job &job, const Grammar &grammar,
                                        const BuildOptions &options);

} // namespace yf::build
