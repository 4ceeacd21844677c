// Copies a project so that nothing done in the copy can reach the original.
#pragma once

#include "build/CompilerFlags.h"
#include "support/Job.h"

namespace yf::build {

struct CopiedTree {
  Words files;         ///< The regular ones, relative to the copy.
  Words droppedBuilds; ///< Directories that CMake configured for some other place.
};

/// `names` are the absolute spellings of the tree, the real one first. In the copy:
/// - files keep their times, unless those lie in the future, and are writable;
/// - build files and scripts that name the tree name the copy;
/// - a symlink into the tree leads into the copy, and one out of it becomes what it led to;
/// - version control data, the job's scratch directory, and what CMake configured for some other
///   place are left out.
CopiedTree copyTree(Job &job, const Words &names, const std::string &copy);

} // namespace yf::build
