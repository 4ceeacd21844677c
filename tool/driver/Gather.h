// Turns -e, --verbatim, --inputs and --test into one list of examples.
#pragma once

#include "driver/Options.h"
#include "spec/Oracle.h"

namespace yf::driver {

/// Those of -e. Throws if there is none, and nothing else to judge by.
std::vector<Example> readGivenExamples(const Options &options, const SourceFile &grammar);
/// Those of --inputs and --test. `oracle` may be null.
void addProjectsTests(Job &job, const Options &options, Oracle *oracle,
                      std::vector<Example> &examples);

} // namespace yf::driver
