// One call of the tool, from its arguments to its exit status.
#pragma once

#include "driver/Options.h"
#include "driver/Report.h"

namespace yf::driver {

/// Returns the finished grammar's text.
using PipelineFunction = std::function<std::string(Job &, const Options &, Report &)>;

/// Throws nothing. After a stop signal it cleans up, and that signal ends the process.
int invoke(const std::vector<std::string> &arguments, const std::string &dataDirectory,
           const PipelineFunction &pipeline);

} // namespace yf::driver
