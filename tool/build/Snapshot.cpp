#include "build/Snapshot.h"

#include "build/Paths.h"
#include "support/Files.h"

#include <filesystem>
#include <set>
#include <sys/stat.h>
#include <unistd.h>

namespace yf::build {
namespace fs = std::filesystem;
namespace {

class SnapshotTaker {
public:
  SnapshotTaker(Job &job, Snapshot &snapshot, const Snapshot *previous)
      : job(job), snapshot(snapshot), previous(previous), store(job.makeDirectory("saved")) {}

  void add(const std::string &name) {
    const std::string path = snapshot.origin + name;
    struct stat status {};
    if (lstat(path.c_str(), &status) != 0 ||
        !(S_ISDIR(status.st_mode) || S_ISLNK(status.st_mode) || S_ISREG(status.st_mode)))
      return;
    snapshot.entries[name] = entryFor(name, status);
    if (!S_ISDIR(status.st_mode))
      return;
    job.checkAlive();
    for (const std::string &child : listDirectory(path))
      add(child.substr(snapshot.origin.size()));
  }

private:
  std::shared_ptr<const SavedEntry> entryFor(const std::string &name, const struct stat &status) {
    const Stamp stamp(status);
    if (previous != nullptr)
      if (const auto known = previous->entries.find(name);
          known != previous->entries.end() &&
          (known->second->original == stamp ||
           (S_ISDIR(status.st_mode) && known->second->kind == SavedEntry::Kind::Directory)))
        return known->second;
    auto entry = std::make_shared<SavedEntry>();
    entry->original = stamp;
    const std::string path = snapshot.origin + name;
    if (S_ISLNK(status.st_mode)) {
      entry->kind = SavedEntry::Kind::Symlink;
      entry->content = portableTarget(path);
    } else if (S_ISREG(status.st_mode)) {
      entry->kind = kindOfFile(path, status);
      entry->content = store + "/" + std::to_string(++saved);
      copyFile(path, entry->content);
    }
    return entry;
  }

  SavedEntry::Kind kindOfFile(const std::string &path, const struct stat &status) const {
    if (mayNameTree(path, status.st_size) &&
        readFile(path)->text.find(snapshot.origin) != std::string::npos)
      return SavedEntry::Kind::Movable;
    const bool isProgram =
        (status.st_mode & S_IXUSR) != 0 && (isElfFile(path) || fileStart(path, 2) == "#!");
    return isProgram ? SavedEntry::Kind::Program : SavedEntry::Kind::Plain;
  }

  /// One that holds wherever the tree is put.
  std::string portableTarget(const std::string &link) const {
    const std::string directory = directoryOf(link);
    std::string target = absolutePath(fs::path(directory) / fs::read_symlink(link));
    if (!isWithin(target, snapshot.origin))
      return target;
    return fs::path(target).lexically_relative(directory);
  }

  Job &job;
  Snapshot &snapshot;
  const Snapshot *previous;
  const std::string store;
  size_t saved = 0;
};

} // namespace

Stamp::Stamp(const struct stat &status) : inode(status.st_ino), mode(status.st_mode) {
  if (S_ISDIR(status.st_mode))
    return; // Its entries speak for it.
  size = status.st_size;
  modified = uint64_t(status.st_mtim.tv_sec) * 1'000'000'000 + status.st_mtim.tv_nsec;
}

bool Stamp::operator==(const Stamp &other) const {
  return inode == other.inode && mode == other.mode && size == other.size &&
         modified == other.modified;
}

SavedEntry::~SavedEntry() {
  if (kind == Kind::Directory || kind == Kind::Symlink)
    return;
  unlink(content.c_str());
  unlink((content + ".shared").c_str());
}

std::string SavedEntry::sharedCopy() const {
  std::string path = content + ".shared";
  std::call_once(isShared, copyFile, content, path);
  return path;
}

Snapshot::Snapshot(Job &job, std::string tree, const Snapshot *previous) : origin(std::move(tree)) {
  SnapshotTaker(job, *this, previous).add("");
  constexpr uint64_t bytesPerCopy = 2 << 20, block = 4096;
  std::multiset<uint64_t> sizes;
  for (const auto &[name, entry] : entries)
    if (entry->kind == SavedEntry::Kind::Plain)
      sizes.insert(entry->original.size);
  uint64_t total = 0;
  for (const uint64_t size : sizes)
    if (total += size + block; total > bytesPerCopy)
      leastSharedSize = std::min(leastSharedSize, size);
}

bool mayNameTree(const std::string &path, size_t size) {
  constexpr size_t maxBytes = size_t(64) << 20;
  return kindOf(path) == FileKind::Other && size <= maxBytes &&
         fileStart(path, 4096).find('\0') == std::string::npos;
}

void copyFile(const std::string &from, const std::string &to) {
  std::error_code problem;
  fs::copy_file(from, to, problem);
  if (!problem)
    fs::last_write_time(to, fs::last_write_time(from, problem), problem);
  if (problem)
    throw Failure::badInput({}, "cannot copy " + from + " to " + to + ": " + problem.message());
}

} // namespace yf::build
