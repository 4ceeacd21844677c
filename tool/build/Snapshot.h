// A built tree as it was at one moment. Snapshots share the files that did not change between them.
#pragma once

#include "support/Job.h"

#include <map>
#include <mutex>

struct stat;

namespace yf::build {

/// What tells one state of a file from another.
struct Stamp {
  Stamp() = default;
  explicit Stamp(const struct stat &status);
  bool operator==(const Stamp &other) const;
  uint64_t inode = 0, mode = 0, size = 0, modified = 0;
};

struct SavedEntry {
  enum class Kind {
    Directory,
    Symlink,
    Program, ///< Or a shared library.
    Movable, ///< A script or build file that names the tree.
    Plain
  };
  Kind kind = Kind::Directory;
  std::string content; ///< The path of our copy, which goes with the entry; or a symlink's target.
  Stamp original;

  /// A second copy of a file, to which run directories may link, so that the first stays as it is
  /// whatever a run does. Thread-safe.
  std::string sharedCopy() const;

  SavedEntry() = default;
  SavedEntry(const SavedEntry &) = delete;
  SavedEntry &operator=(const SavedEntry &) = delete;
  ~SavedEntry();

private:
  mutable std::once_flag isShared;
};

struct Snapshot {
  std::string origin; ///< The tree's own path.
  /// By the path below the tree, with a slash before it. The tree itself has the empty path.
  std::map<std::string, std::shared_ptr<const SavedEntry>> entries;

  /// Run directories copy the smallest files, and share those from this size on.
  uint64_t leastSharedSize = UINT64_MAX;

  /// `previous` may be null.
  Snapshot(Job &job, std::string tree, const Snapshot *previous);
};

/// Whether it is text of a kind that may name the tree, as makefiles and scripts do.
bool mayNameTree(const std::string &path, size_t size);
/// Copies a regular file with its mode and time. Throws a Failure.
void copyFile(const std::string &from, const std::string &to);

} // namespace yf::build
