#include "oracle/Revision.h"

#include "build/Paths.h"
#include "grammar/Grammar.h"
#include "support/Process.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <filesystem>

namespace yf::oracle {
namespace {

/// A hook is given these, relative to its own directory.
ProcessResult runGit(Job &job, const std::string &directory,
                     const std::vector<std::string> &words) {
  Command command{{"/usr/bin/env", "-u", "GIT_DIR", "-u", "GIT_WORK_TREE", "-u", "GIT_INDEX_FILE",
                   "GIT_OPTIONAL_LOCKS=0", "git"},
                  directory};
  llvm::append_range(command.arguments, words);
  return runProcess(job, command);
}

ProcessResult readBlob(Job &job, const std::string &directory, const std::string &revision,
                       const std::string &name) {
  return runGit(job, directory, {"cat-file", "blob", "--end-of-options", revision + ":./" + name});
}

} // namespace

SourcePtr readOldVersion(Job &job, const std::string &fileOrRevision,
                         const std::string &grammarPath) {
  if (build::isRegularFile(fileOrRevision))
    return readFile(fileOrRevision, maxGrammarBytes);
  const std::string path = build::realPath(grammarPath), name = build::baseName(path);
  const ProcessResult found =
      runGit(job, directoryOf(path),
             {"rev-parse", "--verify", "--end-of-options", fileOrRevision + "^{tree}"});
  if (!found.succeeded())
    throw Failure::badInput(
        {}, "--against " + quote(fileOrRevision) + " is neither a file nor a git revision",
        std::string(trim(found.errors)));
  ProcessResult blob = readBlob(job, directoryOf(path), fileOrRevision, name);
  if (!blob.succeeded())
    throw Failure::badInput({},
                            "the revision " + quote(fileOrRevision) + " has no file " + grammarPath,
                            "If it had another name then, save it to a file and give that.");
  return std::make_shared<SourceFile>(
      SourceFile{fileOrRevision + ":" + name, std::move(blob.output)});
}

size_t restoreRevision(Job &job, const std::string &revision, const std::string &root,
                       const std::string &copy) {
  const ProcessResult listed = runGit(
      job, root, {"diff-index", "--name-only", "--relative", "-z", "--end-of-options", revision});
  size_t count = 0;
  for (const llvm::StringRef name : llvm::split(listed.output, llvm::StringRef("\0", 1))) {
    if (name.empty())
      continue;
    const std::string path = copy + "/" + name.str();
    const ProcessResult blob = readBlob(job, root, revision, name.str());
    if (std::error_code ignored; !blob.succeeded()) {
      count += std::filesystem::remove(path, ignored) ? 1 : 0;
    } else if (!build::isRegularFile(path) || readFile(path)->text != blob.output) {
      build::makeDirectories(directoryOf(path));
      writeFile(path, blob.output);
      ++count;
    }
  }
  return count;
}

} // namespace yf::oracle
