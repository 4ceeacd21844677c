// Turns -e, --verbatim, --inputs and --test into one list of examples.
#pragma once

#include "driver/Options.h"
#include "spec/Oracle.h"

namespace yf::driver {

/// `oracle` may be null. Throws if there is neither an example nor an oracle.
std::vector<Example> gatherExamples(Job &job, const Options &options, const SourceFile &grammar,
                                    Oracle *oracle);

} // namespace yf::driver
