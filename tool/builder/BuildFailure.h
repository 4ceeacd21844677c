// Turns the output of a failed build step into a message about the user's files.
#pragma once

#include "builder/Paths.h"
#include "support/Process.h"

namespace yf {

/// The last lines of what a step printed.
std::string outputTail(const ProcessResult &result, const PathMap &userPaths);

/// Points at the first error that the output names, and shows the output around it. `findFile`
/// is for a step whose relative paths do not start here.
Failure stepFailure(const std::string &summary, const ProcessResult &result,
                    const PathMap &userPaths,
                    const std::function<std::string(const std::string &)> &findFile = {});

} // namespace yf
