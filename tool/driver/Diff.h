// The unified diff of --diff.
#pragma once

#include "support/Job.h"

namespace yf::driver {

/// The hunks alone, with this many lines of context. Empty if nothing changed.
std::string diffHunks(Job &job, const std::string &original, const std::string &changed,
                      size_t context);

/// For `patch -p1` or `git apply` in the current directory, or in the file's own if it lies
/// outside. Empty if nothing changed.
std::string makeDiff(Job &job, const SourceFile &original, const std::string &changed);

} // namespace yf::driver
