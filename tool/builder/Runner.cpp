#include "builder/Runner.h"

#include "builder/CodeText.h"
#include "builder/CompilerFlags.h"
#include "builder/Workplace.h"
#include "spec/InputFile.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>

namespace yf {
namespace {

namespace fs = std::filesystem;
using llvm::StringRef;

constexpr size_t memoryLimit = size_t(2) << 30, outputLimit = size_t(16) << 20;

class Runner : public Executable {
public:
  Runner(Job &job, const BuildOptions &options, BuiltTree built)
      : job(job), options(options), tree(std::move(built)),
        takesFile(mentionsInputFile(options.runCommand)),
        changesDirectory(
            !matchPattern("(^|[ \t;&|('\"])(cd|pushd|-C|--directory)[ \t=]", options.runCommand)
                 .empty()) {
    findLibraries(tree.directory);
    const std::string &text = options.runCommand;
    const std::string first = text.substr(0, text.find(' '));
    requireProgram(text.empty() ? "./" + tree.program : first);
    needsShell = matchPattern("^\\./([-+=,./_ A-Za-z0-9]|\\{\\})*$", text).empty() ||
                 StringRef(text).contains('\n') || !isElfFile(tree.directory + "/" + first);
  }

  ProcessResult run(const Stimulus &input, const RunExtras &extras) override {
    std::unique_ptr<Workplace> place = borrowWorkplace();
    if (takesFile) {
      const std::string path = place->tree() + "/" + inputFileName(input);
      removeTree(path);
      writeFile(path, input.text);
    }
    Command command{withoutStrayContext(input), place->tree(), environmentIn(*place), input.text};
    append(command.arguments, argumentsFor(input, *place));
    llvm::append_range(command.environment, input.context);
    llvm::append_range(command.environment, extras.environment);
    command.timeLimit = options.runTimeout;
    command.cpuLimit = extras.cpuLimit;
    command.outputLimit = outputLimit;
    command.memoryLimit = memoryLimit;
    command.converse = extras.converse;
    ProcessResult result = runProcess(job, command);
    place->restore();
    const std::lock_guard lock(mutex);
    idle.push_back(std::move(place));
    return result;
  }

private:
  void requireProgram(const std::string &word) const {
    if (matchPattern("^\\./[-+./_A-Za-z0-9]+$", word).empty() ||
        isRegularFile(tree.directory + "/" + word))
      return;
    throw Failure::badInput({}, "the build made no program " + word,
                            options.buildCommand.empty()
                                ? "It is named after the grammar: ./" + tree.program
                                : "Say how to run an example with --run.");
  }

  void findLibraries(const std::string &directory) {
    for (const std::string &path : listDirectory(directory)) {
      if (fs::is_directory(fs::symlink_status(path)))
        findLibraries(path);
      else if (StringRef(baseName(path)).contains(".so") && isElfFile(path) &&
               !llvm::is_contained(libraries, directory))
        libraries.push_back(directory);
    }
  }

  std::unique_ptr<Workplace> borrowWorkplace() {
    if (const std::lock_guard lock(mutex); !idle.empty()) {
      std::unique_ptr<Workplace> place = std::move(idle.back());
      idle.pop_back();
      return place;
    }
    return std::make_unique<Workplace>(tree.directory, job.makeDirectory("run"));
  }

  /// The start of a command line that hides what the caller's shell set and this input does not.
  Words withoutStrayContext(const Stimulus &input) const {
    Words words;
    for (const std::string &name : options.contextNames)
      if (std::getenv(name.c_str()) != nullptr && name != "PATH" &&
          llvm::none_of(input.context, [&](const auto &pair) { return pair.first == name; }))
        append(words, {"-u", name});
    if (!words.empty())
      words.insert(words.begin(), "/usr/bin/env");
    return words;
  }

  Environment environmentIn(const Workplace &place) const {
    Environment environment{{"TMPDIR", place.temporary()}};
    // A program's run path leads to where it was built, which later builds overwrite.
    std::string path;
    for (const std::string &directory : libraries)
      path += (path.empty() ? "" : ":") + directory;
    if (!path.empty())
      environment.emplace_back("LD_LIBRARY_PATH", beforeInherited(path, "LD_LIBRARY_PATH"));
    return environment;
  }

  Words argumentsFor(const Stimulus &input, const Workplace &place) const {
    if (options.runCommand.empty())
      return {"./" + tree.program};
    PathMap paths;
    for (const std::string &alias : tree.aliases)
      paths.add(alias, place.tree());
    const std::string text = paths.apply(options.runCommand);
    // Programs print the file's name, so it must not depend on the workplace.
    if (takesFile && changesDirectory)
      return shellCommand("exec 9<.; " +
                          substituteInputFile(text, "/dev/fd/9/" + inputFileName(input)));
    const std::string line = substituteInputFile(text, inputFileName(input));
    return needsShell ? shellCommand(line) : splitWords(line);
  }

  Job &job;
  const BuildOptions options;
  const BuiltTree tree;
  const bool takesFile, changesDirectory;
  bool needsShell = true;
  Words libraries; ///< The directories that hold shared ones.
  std::mutex mutex;
  std::vector<std::unique_ptr<Workplace>> idle;
};

} // namespace

std::unique_ptr<Executable> makeRunner(Job &job, const BuildOptions &options, BuiltTree tree) {
  return std::make_unique<Runner>(job, options, std::move(tree));
}

} // namespace yf
