// Reading and writing files. Every error is thrown as a Failure that names the path.
#pragma once

#include "support/Source.h"
#include "support/Text.h"

namespace yf {

/// The file's bytes. Refuses one that is larger than the limit.
SourcePtr readFile(const std::string &path, size_t limit = size_t(64) << 20);
/// A text file as people save it, as UTF-8 with LF line ends and no byte-order mark.
SourcePtr readTextFile(const std::string &path, size_t limit = size_t(64) << 20,
                       LegacyText legacy = LegacyText::Convert);
/// Whether the file is a binary program, library or object.
bool isElfFile(const std::string &path);
/// For scratch files.
void writeFile(const std::string &path, std::string_view bytes);
/// For a user's files: readers see the old bytes or the new, whatever happens. Keeps the mode and
/// follows a symlink. `modeFrom` names another file to take the mode from.
void replaceFile(const std::string &path, std::string_view bytes, const std::string &modeFrom = {});
/// The file that a path leads to, which need not exist, after every symlink.
std::string resolveLinks(const std::string &path);
/// Throws if replaceFile could not write there.
void checkReplaceable(const std::string &path);
/// Removes a directory with all in it, whatever their modes. Follows no symlink; never throws.
void removeTree(const std::string &path) noexcept;

/// "." for a bare name.
std::string directoryOf(const std::string &path);

} // namespace yf
