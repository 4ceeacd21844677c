#include "support/Files.h"

#include "support/Posix.h"

#include <array>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <sys/stat.h>
#include <tuple>
#include <unistd.h>

namespace yf {
namespace {

namespace fs = std::filesystem;

Failure tooLarge(const std::string &path, size_t limit) {
  const bool isRound = limit % (size_t(1) << 20) == 0;
  return Failure::badInput(
      {}, "'" + path + "' is larger than the limit of " +
              (isRound ? std::to_string(limit >> 20) + " MiB" : plural(limit, "byte")));
}

std::string readBytes(const std::string &path, size_t limit) {
  // Not blocking, so that a pipe with no writer cannot keep a stop signal waiting.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0)
    throw systemFailure("read", path);
  if (S_ISREG(status.st_mode) && size_t(status.st_size) > limit)
    throw tooLarge(path, limit);
  std::string bytes;
  bytes.reserve(std::min(size_t(status.st_size), limit));
  std::array<char, 65536> buffer;
  while (bytes.size() <= limit) {
    while (!S_ISREG(status.st_mode) && !awaitInput(file.get()))
      checkStopSignals();
    const ssize_t count = read(file.get(), buffer.data(), buffer.size());
    if (count == 0)
      return bytes;
    if (count > 0)
      bytes.append(buffer.data(), count);
    else if (errno != EINTR && errno != EAGAIN)
      throw systemFailure("read", path);
  }
  throw tooLarge(path, limit);
}

/// A new file beside its destination, which is removed unless it takes that one's place.
class Replacement {
public:
  Replacement(std::string shownPath, std::string destination)
      : shownPath(std::move(shownPath)), destination(std::move(destination)) {
    const std::string stem =
        directoryOf(this->destination) + "/.yacc-fill-" + std::to_string(getpid());
    for (unsigned attempt = 0; !file; ++attempt) {
      path = stem + "-" + std::to_string(attempt);
      file = Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
      require(file || errno == EEXIST);
    }
  }
  ~Replacement() {
    if (!path.empty())
      unlink(path.c_str());
  }
  Replacement(const Replacement &) = delete;
  Replacement &operator=(const Replacement &) = delete;

  void commit(std::string_view bytes, const std::string &modeFrom) {
    if (struct stat model{}; stat(modeFrom.c_str(), &model) == 0) {
      // Only root can give a file away; anyone else at least tries to keep its group.
      if (fchown(file.get(), model.st_uid, model.st_gid) != 0)
        std::ignore = fchown(file.get(), uid_t(-1), model.st_gid);
      fchmod(file.get(), model.st_mode & 07777);
    }
    require(writeAll(file.get(), bytes));
    require(fsync(file.get()) == 0 || errno == EINVAL);
    require(file.close());
    require(rename(path.c_str(), destination.c_str()) == 0);
    path.clear();
  }

private:
  void require(bool succeeded) const {
    if (!succeeded)
      throw systemFailure("write", shownPath);
  }

  std::string shownPath, destination, path;
  Descriptor file;
};

/// A device or a pipe, such as /dev/null, must be written to and never replaced.
bool isSpecial(const std::string &path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

void openUpDirectories(const fs::path &path) {
  std::error_code failed;
  if (!fs::is_directory(fs::symlink_status(path, failed)))
    return;
  fs::permissions(path, fs::perms::owner_all, failed);
  for (fs::directory_iterator entry(path, failed), end; !failed && entry != end;
       entry.increment(failed))
    openUpDirectories(entry->path());
}

} // namespace

std::string directoryOf(const std::string &path) {
  const fs::path parent = fs::path(path).parent_path();
  return parent.empty() ? "." : parent.string();
}

SourcePtr readFile(const std::string &path, size_t limit) {
  return std::make_shared<SourceFile>(SourceFile{path, readBytes(path, limit)});
}

SourcePtr readTextFile(const std::string &path, size_t limit, LegacyText legacy) {
  return std::make_shared<SourceFile>(SourceFile{path, decodeText(readBytes(path, limit), legacy)});
}

bool isElfFile(const std::string &path) {
  std::string magic(4, '\0');
  std::ifstream(path).read(magic.data(), std::streamsize(magic.size()));
  return magic == "\177ELF";
}

void writeFile(const std::string &path, std::string_view bytes) {
  Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file || !writeAll(file.get(), bytes) || !file.close())
    throw systemFailure("write", path);
}

void replaceFile(const std::string &path, std::string_view bytes, const std::string &modeFrom) {
  if (isSpecial(path))
    writeFile(path, bytes);
  else
    Replacement(path, resolveLinks(path)).commit(bytes, modeFrom.empty() ? path : modeFrom);
}

std::string resolveLinks(const std::string &path) {
  fs::path current = path;
  for (int depth = 0; depth < 40; ++depth) {
    std::error_code notALink;
    const fs::path target = fs::read_symlink(current, notALink);
    if (notALink)
      return current.string();
    current = current.parent_path() / target;
  }
  throw systemFailure("follow", path, ELOOP);
}

void checkReplaceable(const std::string &path) {
  if (std::error_code ignored; fs::is_directory(path, ignored))
    throw systemFailure("write", path, EISDIR);
  const std::string needed = isSpecial(path) ? path : directoryOf(resolveLinks(path)) + "/.";
  if (access(needed.c_str(), W_OK) != 0)
    throw systemFailure("write", path);
}

void removeTree(const std::string &path) noexcept {
  // A process that was just killed may still add a last file, so try more than once.
  for (int attempt = 0; attempt < 5; ++attempt) {
    std::error_code failed;
    fs::remove_all(path, failed);
    if (!failed)
      return;
    openUpDirectories(path);
    usleep(attempt * 5000);
  }
}

} // namespace yf
