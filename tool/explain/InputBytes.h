// A directory's inputs are read as text, which undoes what an editor did to them. But some of a
// project's tests are about a byte-order mark, a carriage return or a missing last newline.
#pragma once

#include "explain/FirstLook.h"

namespace yf::explain {

/// Gives an example its file's own bytes where the program fares better with those, and replaces
/// its run.
void restoreMeantBytes(const FirstLook &look, std::vector<run::Trial> &runs);

} // namespace yf::explain
