#include "builder/Workplace.h"

#include "builder/Paths.h"
#include "support/Diagnostic.h"
#include "support/Files.h"

#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace yf {
namespace fs = std::filesystem;
namespace {

/// A program is linked and not copied: if another thread started a child while the copy was open
/// for writing, it could not be executed.
void placeFile(const std::string &from, const std::string &to, mode_t mode) {
  const bool isProgram = (mode & S_IXUSR) != 0 && (isElfFile(from) || fileStart(from, 2) == "#!");
  if (!isProgram || link(from.c_str(), to.c_str()) != 0)
    copyFile(from, to);
}

} // namespace

Workplace::Stamp::Stamp(const struct stat &status)
    : inode(status.st_ino), mode(status.st_mode), size(0), modified(0) {
  if (S_ISDIR(status.st_mode))
    return; // Its entries speak for it.
  size = status.st_size;
  modified = uint64_t(status.st_mtim.tv_sec) * 1'000'000'000 + status.st_mtim.tv_nsec;
}

bool Workplace::Stamp::operator==(const Stamp &other) const {
  return inode == other.inode && mode == other.mode && size == other.size &&
         modified == other.modified;
}

Workplace::Workplace(std::string original, std::string home)
    : original(std::move(original)), home(std::move(home)), copy(this->home + "/tree"),
      temporaryFiles(this->home + "/tmp") {
  addMissing();
}

void Workplace::restore() {
  if (removeChanged(home) != stamps.size())
    addMissing();
}

size_t Workplace::removeChanged(const std::string &directory) {
  size_t intact = 0;
  for (const std::string &path : listDirectory(directory)) {
    struct stat status {};
    const auto known = stamps.find(path);
    if (known != stamps.end() && lstat(path.c_str(), &status) == 0 &&
        known->second == Stamp(status))
      intact += 1 + (S_ISDIR(status.st_mode) ? removeChanged(path) : 0);
    else
      removeTree(path);
  }
  return intact;
}

void Workplace::addMissing() {
  makeDirectories(temporaryFiles);
  remember(temporaryFiles);
  addMissing(original, copy);
}

void Workplace::addMissing(const std::string &from, const std::string &to) {
  struct stat source {
  }, existing{};
  if (lstat(from.c_str(), &source) != 0)
    return;
  if (S_ISDIR(source.st_mode)) {
    makeDirectories(to);
    for (const std::string &path : listDirectory(from))
      addMissing(path, to + "/" + baseName(path));
  } else if (lstat(to.c_str(), &existing) == 0) {
    return;
  } else if (S_ISLNK(source.st_mode)) {
    makeSymlink(fs::read_symlink(from), to);
  } else {
    placeFile(from, to, source.st_mode);
  }
  remember(to);
}

void Workplace::remember(const std::string &path) {
  struct stat status {};
  if (lstat(path.c_str(), &status) == 0)
    stamps.insert_or_assign(path, Stamp(status));
}

bool isElfFile(const std::string &path) { return fileStart(path, 4) == "\177ELF"; }

void copyFile(const std::string &from, const std::string &to) {
  std::error_code problem;
  fs::copy_file(from, to, problem);
  if (!problem)
    fs::last_write_time(to, fs::last_write_time(from, problem), problem);
  if (problem)
    throw Failure::badInput({}, "cannot copy " + from + " to " + to + ": " + problem.message());
}

} // namespace yf
