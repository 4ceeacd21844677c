// Files as a git revision has them.
#pragma once

#include "support/Job.h"

namespace yf::oracle {

/// The file of that name, or else the grammar at that revision, with a path such as
/// "HEAD:parser.y". Throws if there is neither.
SourcePtr readOldVersion(Job &job, const std::string &fileOrRevision,
                         const std::string &grammarPath);

/// Gives `copy`, which is a copy of `root`, the revision's version of each file that has changed
/// since. Returns how many those are.
size_t restoreRevision(Job &job, const std::string &revision, const std::string &root,
                       const std::string &copy);

} // namespace yf::oracle
