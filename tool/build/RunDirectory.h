// A copy of a built tree in which one run at a time takes place, and which is put right afterwards.
#pragma once

#include "build/Snapshot.h"
#include "support/Posix.h"

#include <set>

namespace yf::build {

/// The files that runs write in place. Each run directory then has its own, however large they are.
struct WrittenFiles {
  std::mutex mutex;
  std::set<std::string> names;
};

class RunDirectory {
public:
  /// `home` is an empty directory.
  RunDirectory(const std::string &home, WrittenFiles &written);

  const std::string &tree() const { return copy; }
  /// For TMPDIR.
  const std::string &temporary() const { return temporaryFiles; }
  bool shows(const std::shared_ptr<const Snapshot> &snapshot) const { return snapshot == shown; }
  /// Changes only the files in which this snapshot differs from the last.
  void show(std::shared_ptr<const Snapshot> snapshot);
  /// Undoes what a run added, changed or removed. In a tree that is large or much used the kernel
  /// tells what that was; otherwise each file costs an lstat.
  void restore();
  /// To be called after each run: a shared file that it has written is shared no more.
  void noteSharedWrites();
  /// The files that runs have made or changed since then, by their paths.
  std::map<std::string, Stamp> writtenFiles();

private:
  /// The names that runs may have touched.
  std::set<std::string> suspectNames();
  void startWatching(const std::set<std::string> &names);
  void watch(const std::string &name);
  bool isAsPlaced(const std::string &name) const;
  void readChanges();
  void forgetChanges();
  std::set<std::string> allNames() const;
  void mend(const std::string &name);
  bool isRemade(const std::string &name);
  void remove(const std::string &name);
  bool placeShared(const std::string &name, const SavedEntry &entry);
  void place(const std::string &name, const SavedEntry &entry);

  const std::string copy, temporaryFiles;
  WrittenFiles &written;
  std::set<std::string> linked; ///< The files that other run directories have too.
  std::shared_ptr<const Snapshot> shown;
  std::map<std::string, Stamp> stamps; ///< Of what is in place.
  Descriptor changes;                  ///< An inotify instance.
  std::map<int, std::string> watched;
  size_t looks = 0;                             ///< At files, for want of inotify.
  std::optional<std::set<std::string>> touched; ///< If the kernel has kept track of them all.
};

} // namespace yf::build
