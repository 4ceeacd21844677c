// The steps of a build command that need to run only once in a tree.
#pragma once

#include <string>

namespace yf::build {

/// "cd b && make" for "mkdir b && cd b && cmake .. && make". Make and Ninja configure again by
/// themselves when they must. A command that is more than a plain chain of && stays as it is.
std::string withoutConfigureSteps(const std::string &command);

} // namespace yf::build
