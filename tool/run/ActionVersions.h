// Puts the versions of a whole action into it.
//
// An edit changes a few statements of an action that may be long. So a version holds only those: it
// stands before the first statement that it replaces, and has the parser skip the old ones.
#pragma once

#include "run/Versions.h"

namespace yf::run {

/// Insertions into the grammar, in their order. `pause` is code that asks the tool which to run.
std::vector<Edit> insertVersions(const Sketch &sketch, unsigned hole, const VersionTable &versions,
                                 const std::string &pause);

} // namespace yf::run
