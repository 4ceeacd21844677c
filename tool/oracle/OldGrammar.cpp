#include "oracle/OldGrammar.h"

#include "build/Paths.h"
#include "build/TreeCopy.h"
#include "spec/Match.h"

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

/// The file of that name, or else the grammar at that revision, with a path such as
/// "HEAD:parser.y". Throws if there is neither.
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

/// Gives `copy`, which is a copy of `root`, the revision's version of each file that has changed
/// since. Returns how many those are.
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

} // namespace

OldGrammar::OldGrammar(Job &job, std::string fileOrRevision, const Grammar &present,
                       const build::BuildOptions &options, Comparison comparison)
    : name(std::move(fileOrRevision)), job(job),
      file(readOldVersion(job, name, present.file->path)), comparison(std::move(comparison)) {
  const Job::Phase phase(job, "oracle");
  try {
    grammar = readGrammar(job, file, options.bisonFlags, false);
    if (!grammar.holes.empty())
      throw Failure::badInput(grammar.at(grammar.holes[0].range), "it has a hole");
    changes = compareGrammars(grammar, present);
    buildAt(present.file->path, options);
  } catch (Failure &failure) {
    if (failure.kind != Failure::Kind::BadInput)
      throw;
    if (builder && buildWithItsOwnFiles(present.file->path, options))
      return;
    build::PathMap rename;
    rename.add(present.file->path, file->path);
    for (Diagnostic &diagnostic : failure.diagnostics) {
      if (diagnostic.where.file && diagnostic.where.file->text == file->text)
        diagnostic.where.file = file;
      diagnostic.detail = rename.apply(diagnostic.detail);
    }
    failure.diagnostics.insert(failure.diagnostics.begin(),
                               error({}, "the old grammar " + file->path + " does not build"));
    throw;
  }
}

void OldGrammar::buildAt(const std::string &path, const build::BuildOptions &options) {
  job.log.progress("building " + file->path);
  grammar.file = std::make_shared<SourceFile>(SourceFile{path, file->text});
  builder = build::makeBuilder(job, grammar, options);
  program = builder->buildStock(file->text);
}

/// A new token or function is mostly added to the lexer or a header in the same commit.
bool OldGrammar::buildWithItsOwnFiles(const std::string &path, build::BuildOptions options) {
  if (file->path == name)
    return false;
  const std::string root = build::realPath(options.rootFor(path));
  const std::string copy =
      build::realPath(job.makeDirectory("revision")) + "/" + build::baseName(root);
  build::copyTree(job, {root}, copy);
  // The grammar itself is one.
  if (restoreRevision(job, name, root, copy) < 2)
    return false;
  build::PathMap move;
  move.add(root, copy);
  options.root = copy;
  for (std::string &source : options.sources)
    source = move.apply(build::realPath(source));
  try {
    buildAt(move.apply(build::realPath(path)), options);
  } catch (const Failure &) {
    job.checkAlive();
    return false;
  }
  job.log.info(file->path + " does not build with today's other files, so it has those of " + name);
  return true;
}

void OldGrammar::confineIfHarmless(const Stimulus &input) {
  build::confineIfHarmless(job, *builder, *program, input);
}

OracleAnswer OldGrammar::ask(const Stimulus &input) {
  ++job.costs.oracleQuestions;
  build::RunExtras limits;
  const uint64_t key = std::hash<std::string>()(input.text);
  if (const std::lock_guard lock(mutex); input.isGenerated)
    limits.cpuLimit = times.limitFor(key, false);
  const ProcessResult result = program->run(input, limits);
  {
    const std::lock_guard lock(mutex);
    times.note(key, result);
  }
  if (result.crashed())
    return {result.end == ProcessResult::End::TimedOut ? OracleAnswer::Kind::Hung
                                                       : OracleAnswer::Kind::Crashed,
            {},
            result.describeEnd()};
  Example example = exampleFromRun(input, asCompared(result, comparison));
  example.comparison = comparison;
  return {OracleAnswer::Kind::Answered, std::move(example), std::string(trim(result.errors))};
}

} // namespace yf::oracle
