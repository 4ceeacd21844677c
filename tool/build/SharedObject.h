// A shared object links even if a candidate in it calls a function that nothing defines, and then
// it does not load.
#pragma once

#include <string>

namespace yf::build {

/// If the file is a shared object with the runtime in it, lets it load whatever it lacks. Only a
/// candidate that calls such a function then crashes.
void weakenUndefinedSymbols(const std::string &path);

} // namespace yf::build
