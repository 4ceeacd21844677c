// Puts the lock's code into the holes of one action.
#pragma once

#include "lock/LockFile.h"

namespace yf::lock {

struct FilledAction {
  std::string text;                                 ///< With its braces.
  std::vector<std::pair<Range, std::string>> holes; ///< The outermost, and their code.
};

/// What the user has written outside the holes stays as it is now. None if the lock's code cannot
/// be found, or uses values that are not the holes' arguments any more.
std::optional<FilledAction> transferCode(std::string_view grammar, const WrittenItem &action,
                                         std::string_view lock, Range lockedAction);

} // namespace yf::lock
