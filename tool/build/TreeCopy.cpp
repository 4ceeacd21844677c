#include "build/TreeCopy.h"

#include "build/CodeText.h"
#include "build/Paths.h"
#include "build/Snapshot.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

#include <filesystem>
#include <unistd.h>

namespace yf::build {
namespace {

namespace fs = std::filesystem;

constexpr size_t maxFiles = 200'000, maxGiB = 8;

/// Such a directory's makefiles would write into the tree that it was configured in.
bool isConfiguredElsewhere(const std::string &directory) {
  const std::string cache = directory + "/CMakeCache.txt";
  if (!isRegularFile(cache))
    return false;
  const SourcePtr file = readFile(cache);
  const auto place = matchPattern("^CMAKE_CACHEFILE_DIR:INTERNAL=(.*)$", file->text);
  return !place.empty() && realPath(std::string(place[1])) != directory;
}

bool isMadeByCMake(const std::string &name) {
  return name == "CMakeCache.txt" || name == "CMakeFiles" || name == "Makefile" ||
         name == "build.ninja";
}

class TreeCopy {
public:
  TreeCopy(Job &job, const Words &names, const std::string &copy)
      : job(job), root(names[0]), copy(copy), scratch(realPath(job.scratch())) {
    for (const std::string &name : names) {
      moves.add(name, copy);
      // As make, the shell or Ninja would write a path with blanks.
      if (contains(name, ' '))
        for (const char *blank : {"\\ ", "$ "})
          moves.add(replaceAll(name, " ", blank), copy);
    }
  }

  CopiedTree run() {
    // Nothing is copied until the tree is known to be within the limits.
    planDirectory(root, copy);
    for (const std::function<void()> &step : steps) {
      job.checkAlive();
      step();
    }
    return std::move(result);
  }

private:
  void planDirectory(const std::string &from, const std::string &to) {
    job.checkAlive();
    steps.emplace_back([to] { makeDirectories(to); });
    open.push_back(from);
    const bool dropsCMake = isConfiguredElsewhere(from);
    if (dropsCMake)
      result.droppedBuilds.push_back(from);
    for (const std::string &path : listDirectory(from)) {
      const std::string name = baseName(path);
      if (name != ".git" && name != ".hg" && name != ".svn" && path != scratch &&
          !(dropsCMake && isMadeByCMake(name)))
        planEntry(path, fs::path(to) / name);
    }
    open.pop_back();
  }

  void planEntry(const std::string &from, const std::string &to) {
    std::error_code ignored;
    const fs::file_status status = fs::symlink_status(from, ignored);
    if (fs::is_symlink(status))
      planLink(from, to);
    else if (fs::is_directory(status))
      planDirectory(from, to);
    else if (fs::is_regular_file(status) && access(from.c_str(), R_OK) == 0)
      planRegular(from, to, status.permissions());
  }

  void planLink(const std::string &from, const std::string &to) {
    std::error_code ignored;
    const std::string target = realPath(fs::read_symlink(from, ignored), directoryOf(from));
    const auto leadsBack = [&](const std::string &directory) {
      return isWithin(directory, target);
    };
    if (isWithin(target, root))
      steps.emplace_back([this, target, to] {
        makeSymlink(fs::path(copy + target.substr(root.size())).lexically_relative(directoryOf(to)),
                    to);
      });
    else if (llvm::none_of(open, leadsBack) && !fs::is_symlink(target, ignored))
      planEntry(target, to);
  }

  void planRegular(const std::string &from, const std::string &to, fs::perms permissions) {
    std::error_code ignored;
    const size_t size = fs::file_size(from, ignored);
    result.files.push_back(to.substr(copy.size() + 1));
    bytes += size;
    if (result.files.size() > maxFiles || bytes > maxGiB << 30)
      throw Failure::badInput({}, root + " is too large to copy",
                              "The limits are " + std::to_string(maxFiles) + " files and " +
                                  std::to_string(maxGiB) +
                                  " GiB. Name a smaller tree with --root.");
    steps.emplace_back(
        [this, from, to, size, permissions] { copyContents(from, to, size, permissions); });
  }

  void copyContents(const std::string &from, const std::string &to, size_t size,
                    fs::perms permissions) const {
    std::error_code ignored;
    if (mayNameTree(from, size))
      writeFile(to, moves.apply(readFile(from)->text));
    else
      copyFile(from, to);
    fs::permissions(to, permissions | fs::perms::owner_read | fs::perms::owner_write, ignored);
    fs::last_write_time(to, std::min(fs::last_write_time(from, ignored), start), ignored);
  }

  Job &job;
  const std::string root, copy, scratch;
  const fs::file_time_type start = fs::file_time_type::clock::now();
  PathMap moves;
  Words open; ///< The directories being copied, to which a link must not lead back.
  std::vector<std::function<void()>> steps;
  CopiedTree result;
  size_t bytes = 0;
};

} // namespace

CopiedTree copyTree(Job &job, const Words &names, const std::string &copy) {
  return TreeCopy(job, names, copy).run();
}

} // namespace yf::build
