#include "support/Scratch.h"

#include "support/Files.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

namespace yf {
namespace {

namespace fs = std::filesystem;

/// Each % becomes a hexadecimal digit. Other letters could spell a "yy" that a build's sed renames.
constexpr std::string_view scratchPattern = "yacc-fill-%%%%%%%%%%";
const std::string lockName = "/.yacc-fill-lock";

/// Scratch paths go into makefiles, m4 and #include lines, which cannot quote everything.
bool isPlainPathCharacter(char c) { return isLetterOrDigit(c) || c == '/' || c == '.' || c == '-'; }

bool allowsPrograms(const std::string &directory) {
  struct statvfs system {};
  return statvfs(directory.c_str(), &system) == 0 && (system.f_flag & ST_NOEXEC) == 0;
}

std::string makeScratchDirectory() {
  std::vector<std::string> parents = {"/tmp", "/var/tmp"};
  if (const char *chosen = std::getenv("TMPDIR")) {
    std::error_code missing;
    const std::string path = fs::canonical(chosen, missing).string();
    if (!missing && std::all_of(path.begin(), path.end(), isPlainPathCharacter))
      parents.insert(parents.begin(), path);
  }
  std::stable_partition(parents.begin(), parents.end(), allowsPrograms);
  for (const std::string &parent : parents) {
    llvm::SmallString<0> path;
    llvm::sys::fs::createUniquePath(parent + "/" + std::string(scratchPattern), path, false);
    if (mkdir(path.c_str(), S_IRWXU) == 0)
      return fs::canonical(path.c_str()).string();
  }
  throw systemFailure("make a scratch directory in", parents.back());
}

/// The file gets its name only once it is locked, so no other job can take it for a dead one's.
Descriptor takeLock(const std::string &directory) {
  const std::string path = directory + lockName, early = path + ".new";
  Descriptor file(open(early.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (file && flock(file.get(), LOCK_EX | LOCK_NB) == 0)
    rename(early.c_str(), path.c_str());
  return file;
}

template <class Visit> void forEachEntry(const fs::path &directory, Visit visit) {
  std::error_code failed;
  for (fs::directory_iterator entry(directory, failed), end; !failed && entry != end;
       entry.increment(failed))
    visit(entry->path());
}

/// Only a directory of this user's that has our lock in it, which nobody holds.
void removeAbandoned(const fs::path &parent) {
  forEachEntry(parent, [](const fs::path &path) {
    const std::string name = path.filename();
    struct stat status {};
    if (!startsWith(name, scratchPattern.substr(0, scratchPattern.find('%'))) ||
        lstat(path.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid())
      return;
    const Descriptor file(
        open((path.string() + lockName).c_str(), O_RDWR | O_NOFOLLOW | O_CLOEXEC));
    if (file && flock(file.get(), LOCK_EX | LOCK_NB) == 0)
      removeTree(path);
  });
}

/// Those that have left their process group, as Ninja's do, still have the TMPDIR that we gave.
bool killStrays(const std::string &scratch) {
  const std::string mark = "TMPDIR=" + scratch;
  bool hasFound = false;
  forEachEntry("/proc", [&](const fs::path &path) {
    const pid_t process = std::atoi(path.filename().c_str());
    std::ifstream environment(path / "environ");
    for (std::string variable; process > 1 && std::getline(environment, variable, '\0');)
      if (variable == mark || startsWith(variable, mark + "/"))
        hasFound = kill(process, SIGKILL) == 0 || hasFound;
  });
  return hasFound;
}

/// A pipe of the caller's that stayed open here would keep its reader waiting.
void keepOnly(int descriptor) {
  dup2(descriptor, STDIN_FILENO);
  std::vector<int> others;
  forEachEntry("/proc/self/fd",
               [&](const fs::path &path) { others.push_back(std::atoi(path.filename().c_str())); });
  for (const int other : others)
    if (other != STDIN_FILENO)
      close(other);
}

} // namespace

/// A signal handler has no other way to find it.
std::atomic<Scratch *> Scratch::latest;

struct Scratch::Groups {
  std::array<std::atomic<pid_t>, 4096> slots;

  void exchange(pid_t from, pid_t to) {
    for (std::atomic<pid_t> &slot : slots)
      if (pid_t expected = from; slot.compare_exchange_strong(expected, to))
        return;
  }
};

Scratch::Scratch() : directory(makeScratchDirectory()), lock(takeLock(directory)) {
  startWatchdog();
  latest = this;
  removeAbandoned(fs::path(directory).parent_path());
}

/// A system that cannot spare what this takes gets no watchdog.
void Scratch::startWatchdog() {
  void *memory =
      mmap(nullptr, sizeof(Groups), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    return;
  groups = new (memory) Groups;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    return;
  const Descriptor reader(ends[0]);
  lifeline = Descriptor(ends[1]);
  watchdog = fork();
  if (watchdog != 0)
    return;

  // So that what kills our process group, or all of our name, spares it.
  setsid();
  prctl(PR_SET_NAME, "yf-watchdog");
  lifeline.close();
  keepOnly(reader.get());
  for (char byte = 0; read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR;) {
  }
  for (const std::atomic<pid_t> &slot : groups->slots)
    if (const pid_t group = slot; group > 1)
      kill(-group, SIGKILL);
  for (int round = 0; round < 100 && killStrays(directory); ++round)
    usleep(10000);
  removeTree(directory);
  _exit(0);
}

void Scratch::abandon() {
  Scratch *const scratch = latest.exchange(nullptr);
  if (scratch == nullptr || scratch->watchdog <= 0)
    return;
  scratch->lifeline.close();
  waitpid(scratch->watchdog, nullptr, 0);
}

Scratch::~Scratch() {
  latest = nullptr;
  if (watchdog > 0)
    kill(watchdog, SIGKILL);
  removeTree(directory);
  while (watchdog > 0 && waitpid(watchdog, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (groups != nullptr)
    munmap(groups, sizeof(Groups));
}

void Scratch::watch(pid_t group) {
  if (groups != nullptr)
    groups->exchange(0, group);
}

void Scratch::release(pid_t group) {
  if (groups != nullptr)
    groups->exchange(group, 0);
}

} // namespace yf
