// Reading and writing files. Every error is thrown as a Failure that names the path.
#pragma once

#include "support/Source.h"

namespace yf {

/// The file's bytes. Refuses one that is larger than the limit.
SourcePtr readFile(const std::string &path, size_t limit = size_t(64) << 20);
/// A text file as people save it, as UTF-8 with LF line ends and no byte-order mark.
SourcePtr readTextFile(const std::string &path, size_t limit = size_t(64) << 20);
/// For scratch files.
void writeFile(const std::string &path, std::string_view bytes);
/// For a user's files: readers see the old bytes or the new, whatever happens. Keeps the mode and
/// follows a symlink.
void replaceFile(const std::string &path, std::string_view bytes);

} // namespace yf
