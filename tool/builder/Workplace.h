// A copy of a built tree in which one run at a time takes place, and which is put right afterwards.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

struct stat;

namespace yf {

class Workplace {
public:
  /// Copies `original` into `home`, an empty directory.
  Workplace(std::string original, std::string home);

  const std::string &tree() const { return copy; }
  /// For TMPDIR.
  const std::string &temporary() const { return temporaryFiles; }
  /// Undoes what a run added, changed or removed. An untouched file costs one lstat.
  void restore();

private:
  struct Stamp {
    explicit Stamp(const struct stat &status);
    bool operator==(const Stamp &other) const;
    uint64_t inode, mode, size, modified;
  };

  /// Returns the number of entries that are as they were.
  size_t removeChanged(const std::string &directory);
  void addMissing();
  void addMissing(const std::string &from, const std::string &to);
  void remember(const std::string &path);

  std::string original, home, copy, temporaryFiles;
  std::unordered_map<std::string, Stamp> stamps;
};

/// Whether the file is a binary program or library.
bool isElfFile(const std::string &path);
/// Copies a regular file with its mode and time. Throws a Failure.
void copyFile(const std::string &from, const std::string &to);

} // namespace yf
