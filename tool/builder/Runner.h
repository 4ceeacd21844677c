// Runs a built program, each run in a private copy of its directory.
#pragma once

#include "builder/Builder.h"

namespace yf {

struct BuiltTree {
  std::string directory; ///< Must not change any more.
  std::string program;   ///< What runs when there is no --run.
  /// The user's own names for the directory, which --run may use.
  std::vector<std::string> aliases;
};

std::unique_ptr<Executable> makeRunner(Job &job, const BuildOptions &options, BuiltTree tree);

} // namespace yf
