// One job from the user's files to the finished grammar.
#pragma once

#include "driver/Options.h"
#include "driver/Report.h"

namespace yf::driver {

/// The finished grammar's text, which stock Bison has built and which has met every example.
std::string runPipeline(Job &job, const Options &options, Report &report);

} // namespace yf::driver
