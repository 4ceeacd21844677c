// Puts the versions of a whole action into it.
//
// An edit changes a few statements of an action that may be long. So a version holds only those: it
// stands before the first statement that it replaces, and has the parser skip the old ones.
#pragma once

#include "run/Versions.h"

namespace yf::run {

struct Replacement {
  Replaced replaced;
  llvm::ArrayRef<TreePtr> statements; ///< Of the next action.
};

/// The fewest statements that turn the present action into the next.
Replacement findReplacement(const Tree &present, const Tree &next);

/// Starts an action that changes from build to build. It names the references that its versions are
/// likely to use, so that Bison need not run again for them.
std::string openingOfAction(const Sketch &sketch, int rule, bool mentionsValues);

/// Insertions into the grammar, in their order. `pause` is code that asks the tool which to run.
std::vector<Edit> insertVersions(const Sketch &sketch, unsigned hole, const VersionTable &versions,
                                 const std::string &pause);

} // namespace yf::run
