#include "build/RunDirectory.h"

#include "build/Paths.h"
#include "support/Files.h"

#include <cstring>
#include <filesystem>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

namespace yf::build {
namespace fs = std::filesystem;
namespace {

/// Looking at so many files takes about as long as setting inotify up and down. A large tree is
/// sure to get there.
constexpr size_t looksWorthWatching = 4000, entriesWorthWatching = 100;
constexpr uint32_t changeEvents = IN_CREATE | IN_DELETE | IN_MODIFY | IN_ATTRIB | IN_CLOSE_WRITE |
                                  IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF;

/// The entries of a map that lie below a name.
template <class Map> auto below(Map &map, const std::string &name) {
  return std::pair(map.lower_bound(name + '/'), map.lower_bound(name + char('/' + 1)));
}

void addFilesBelow(const std::string &path, std::map<std::string, Stamp> &files) {
  struct stat status {};
  if (lstat(path.c_str(), &status) != 0)
    return;
  files.emplace(path, Stamp(status));
  if (S_ISDIR(status.st_mode))
    for (const std::string &child : listDirectory(path))
      addFilesBelow(child, files);
}

} // namespace

RunDirectory::RunDirectory(const std::string &home, WrittenFiles &written)
    : copy(home + "/tree"), temporaryFiles(home + "/tmp"), written(written) {
  makeDirectories(temporaryFiles);
}

void RunDirectory::show(std::shared_ptr<const Snapshot> snapshot) {
  if (snapshot == shown)
    return;
  if (!shown && snapshot->entries.size() >= entriesWorthWatching)
    changes = Descriptor(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  if (shown)
    for (const auto &[name, entry] : shown->entries)
      if (const auto next = snapshot->entries.find(name);
          next == snapshot->entries.end() || next->second != entry)
        remove(name);
  shown = std::move(snapshot);
  for (const auto &[name, entry] : shown->entries)
    if (stamps.count(name) == 0)
      place(name, *entry);
  forgetChanges();
}

void RunDirectory::restore() {
  if (std::error_code failed; !fs::is_empty(temporaryFiles, failed) || failed) {
    removeTree(temporaryFiles);
    makeDirectories(temporaryFiles);
  }
  for (const std::string &path : listDirectory(directoryOf(copy)))
    if (path != copy && path != temporaryFiles)
      removeTree(path);
  for (const std::string &name : suspectNames())
    mend(name);
  std::unique_lock lock(written.mutex);
  const std::set<std::string> unshared = written.names;
  lock.unlock();
  for (const std::string &name : unshared)
    if (linked.count(name) != 0) {
      remove(name);
      place(name, *shown->entries.at(name));
    }
  forgetChanges();
}

void RunDirectory::noteSharedWrites() {
  readChanges();
  for (const std::string &name : changes &&touched ? *touched : linked)
    if (struct stat status{}; linked.count(name) != 0 &&
                              lstat(shown->entries.at(name)->sharedCopy().c_str(), &status) == 0 &&
                              !(Stamp(status) == stamps.at(name))) {
      const std::lock_guard lock(written.mutex);
      written.names.insert(name);
    }
}

std::map<std::string, Stamp> RunDirectory::writtenFiles() {
  std::map<std::string, Stamp> files;
  addFilesBelow(temporaryFiles, files);
  for (const std::string &name : suspectNames())
    if (!isAsPlaced(name))
      addFilesBelow(copy + name, files);
  return files;
}

std::set<std::string> RunDirectory::suspectNames() {
  readChanges();
  if (changes && touched)
    return *touched;
  std::set<std::string> names = allNames();
  const size_t before = std::exchange(looks, looks + names.size());
  if (!changes && before < looksWorthWatching && looks >= looksWorthWatching)
    startWatching(names);
  return names;
}

/// Of these names, those that runs have already touched stay suspect.
void RunDirectory::startWatching(const std::set<std::string> &names) {
  changes = Descriptor(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  touched.emplace();
  for (const std::string &name : names)
    if (!isAsPlaced(name))
      touched->insert(name);
    else if (shown->entries.at(name)->kind == SavedEntry::Kind::Directory)
      watch(name);
}

void RunDirectory::watch(const std::string &name) {
  const int number =
      changes ? inotify_add_watch(changes.get(), (copy + name).c_str(), changeEvents) : -1;
  if (number >= 0)
    watched[number] = name;
  else
    changes.close();
}

bool RunDirectory::isAsPlaced(const std::string &name) const {
  const auto known = stamps.find(name);
  struct stat status {};
  return known != stamps.end() && lstat((copy + name).c_str(), &status) == 0 &&
         known->second == Stamp(status);
}

void RunDirectory::forgetChanges() {
  readChanges();
  touched.emplace();
}

void RunDirectory::readChanges() {
  if (!changes)
    return;
  std::array<char, 16384> buffer;
  for (ssize_t count = 0; (count = read(changes.get(), buffer.data(), buffer.size())) > 0;) {
    inotify_event event{};
    for (size_t at = 0; at < size_t(count); at += sizeof event + event.len) {
      std::memcpy(&event, &buffer[at], sizeof event);
      const auto directory = watched.find(event.wd);
      if (directory == watched.end())
        touched.reset(); // The queue has overflowed.
      else if (touched && event.len == 0)
        touched->insert(directory->second);
      else if (touched)
        touched->insert(directory->second + "/" + &buffer[at + sizeof event]);
    }
  }
}

std::set<std::string> RunDirectory::allNames() const {
  std::set<std::string> names;
  for (const auto &[name, entry] : shown->entries) {
    names.insert(name);
    if (entry->kind == SavedEntry::Kind::Directory)
      for (const std::string &path : listDirectory(copy + name))
        names.insert(path.substr(copy.size()));
  }
  return names;
}

/// A directory is mended before what is in it, so no path leads through a symlink that a run made.
void RunDirectory::mend(const std::string &name) {
  if (const size_t slash = name.rfind('/');
      slash != std::string::npos && stamps.count(name.substr(0, slash)) == 0)
    return;
  if (isAsPlaced(name) && !isRemade(name))
    return;
  remove(name);
  if (const auto entry = shown->entries.find(name); entry != shown->entries.end())
    place(name, *entry->second);
  for (auto [entry, end] = below(shown->entries, name); entry != end; ++entry)
    place(entry->first, *entry->second);
}

/// A directory that is removed and made again may get the same inode, but not the same watch.
bool RunDirectory::isRemade(const std::string &name) {
  if (!changes || shown->entries.at(name)->kind != SavedEntry::Kind::Directory)
    return false;
  return watched.count(inotify_add_watch(changes.get(), (copy + name).c_str(), changeEvents)) == 0;
}

void RunDirectory::remove(const std::string &name) {
  removeTree(copy + name);
  stamps.erase(name);
  const auto [begin, end] = below(stamps, name);
  stamps.erase(begin, end);
  linked.erase(name);
  const auto [firstLinked, endOfLinked] = below(linked, name);
  linked.erase(firstLinked, endOfLinked);
}

bool RunDirectory::placeShared(const std::string &name, const SavedEntry &entry) {
  if (const std::lock_guard lock(written.mutex);
      entry.original.size < shown->leastSharedSize || written.names.count(name) != 0)
    return false;
  return link(entry.sharedCopy().c_str(), (copy + name).c_str()) == 0 && linked.insert(name).second;
}

void RunDirectory::place(const std::string &name, const SavedEntry &entry) {
  const std::string path = copy + name;
  switch (entry.kind) {
  case SavedEntry::Kind::Directory:
    makeDirectories(path);
    watch(name);
    break;
  case SavedEntry::Kind::Symlink:
    makeSymlink(entry.content, path);
    break;
  case SavedEntry::Kind::Movable: {
    PathMap move;
    move.add(shown->origin, copy);
    writeFile(path, move.apply(readFile(entry.content)->text));
    fs::permissions(path, fs::status(entry.content).permissions());
    fs::last_write_time(path, fs::last_write_time(entry.content));
    break;
  }
  case SavedEntry::Kind::Program:
    // If another thread started a child while a copy was open for writing, it could not be run.
    if (link(entry.content.c_str(), path.c_str()) != 0)
      copyFile(entry.content, path);
    break;
  case SavedEntry::Kind::Plain:
    if (!placeShared(name, entry))
      copyFile(entry.content, path);
  }
  if (struct stat status{}; lstat(path.c_str(), &status) == 0)
    stamps[name] = Stamp(status);
}

} // namespace yf::build
