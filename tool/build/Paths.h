// File names: their parts, and rewriting them inside other text.
#pragma once

#include "support/Files.h"

namespace yf::build {

constexpr size_t maxGeneratedBytes = size_t(1) << 30;

/// Pairs of paths, of files or directories. The first that fits a place in a text is used.
class PathMap {
public:
  /// An empty `to` makes the paths below `from` relative.
  void add(std::string from, std::string to);
  /// Replaces whole paths and their leading directories, never a part of a name.
  std::string apply(std::string_view text) const;

private:
  std::vector<std::pair<std::string, std::string>> pairs;
};

/// Without symlinks, as far as the path exists. A relative path starts at `base`, or else here.
std::string realPath(const std::string &path, const std::string &base = {});
/// Keeps symlinks.
std::string absolutePath(const std::string &path);
std::string baseName(const std::string &path);
std::string stemOf(const std::string &path);
/// With the dot.
std::string extensionOf(const std::string &path);
/// Whether `path` is `directory` or lies below it, judging by their text.
bool isWithin(const std::string &path, const std::string &directory);
bool isRegularFile(const std::string &path);
/// The full paths of a directory's entries, sorted; none if it cannot be read.
std::vector<std::string> listDirectory(const std::string &directory);
/// The bytes of a file that a build has made, which may be far larger than a user's.
std::string readGenerated(const std::string &path);
/// Up to `size` bytes from the start of a file; none if it cannot be read.
std::string fileStart(const std::string &path, size_t size);

/// A search path: the value, and then what our own environment has in the variable.
std::string beforeInherited(const std::string &value, const char *variable);

/// These two make missing parent directories, and throw a Failure.
void makeDirectories(const std::string &path);
void makeSymlink(const std::string &target, const std::string &link);

enum class FileKind { C, Cxx, Header, Flex, Grammar, Linkable, Other };
/// By the extension.
FileKind kindOf(const std::string &path);

} // namespace yf::build
