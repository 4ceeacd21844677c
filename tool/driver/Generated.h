// The result as a file that a build generates, for --generated.
#pragma once

#include "support/Job.h"

namespace yf::driver {

/// The result under a comment that says where it comes from, with #line directives that lead the
/// messages of Bison and the compiler, and a debugger, back to the original.
std::string markAsGenerated(Job &job, const SourceFile &original, const std::string &result);

} // namespace yf::driver
