#include "build/Runner.h"

#include "build/CodeText.h"
#include "build/CompilerFlags.h"
#include "build/RunDirectory.h"
#include "build/SharedObject.h"
#include "spec/InputFile.h"
#include "support/Confinement.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {

struct Runner::Shared {
  Job &job;
  const BuildOptions options;
  const std::string directory, program;
  const Words aliases;
  const Confinement confinement{job.scratch()};
  std::atomic<bool> isConfined{true};
  std::shared_ptr<const Snapshot> latest;
  std::atomic<bool> hasFinishedTest{false};
  std::mutex firstRun;
  bool hasRun = false;
  WrittenFiles written;
  std::mutex mutex;
  std::vector<std::unique_ptr<RunDirectory>> idle;

  std::unique_ptr<RunDirectory> borrow(const std::shared_ptr<const Snapshot> &snapshot) {
    std::unique_ptr<RunDirectory> place;
    if (const std::lock_guard lock(mutex); !idle.empty()) {
      auto best = llvm::find_if(idle, [&](const auto &each) { return each->shows(snapshot); });
      best = best == idle.end() ? idle.begin() : best;
      place = std::move(*best);
      idle.erase(best);
    }
    if (!place)
      place = std::make_unique<RunDirectory>(job.makeDirectory("run"), written);
    else
      place->restore();
    place->show(snapshot);
    return place;
  }

  void giveBack(std::unique_ptr<RunDirectory> place) {
    const std::lock_guard lock(mutex);
    idle.push_back(std::move(place));
  }
};

namespace {

using llvm::StringRef;

constexpr size_t memoryLimit = size_t(2) << 30;

/// The text of --run or --test.
struct UserCommand {
  UserCommand(std::string given, const std::string &directory)
      : text(std::move(given)), program(text.substr(0, text.find(' '))),
        takesFile(mentionsInputFile(text)),
        changesDirectory(hasMatch("(^|[ \t;&|('\"])(cd|pushd|-C|--directory)[ \t=]", text)),
        needsShell(!startsWith(text, "./") ||
                   !isPlainCommand(substituteInputFile(text, "input"), directory)),
        lacksProgram(hasMatch("^\\./[-+./_A-Za-z0-9]+$", program) &&
                     !isRegularFile(directory + "/" + program)) {}

  /// The command may copy the input to a file that happens to have the usual name.
  std::string fileFor(const Stimulus &input) const {
    const std::string name = inputFileName(input);
    const bool isTaken = input.place.empty() && contains(text, name);
    return isTaken ? "each-" + name : name;
  }

  const std::string text, program;
  const bool takesFile, changesDirectory, needsShell, lacksProgram;
};

void putInput(const std::string &path, const std::string &text) {
  if (isRegularFile(path) && fileStart(path, text.size() + 1) == text)
    return;
  removeTree(path);
  makeDirectories(directoryOf(path));
  writeFile(path, text);
}

class RunInDirectory : public LiveRun {
public:
  RunInDirectory(std::shared_ptr<Runner::Shared> runner, std::unique_ptr<RunDirectory> borrowed,
                 const Command &command)
      : shared(std::move(runner)), place(std::move(borrowed)),
        child(startProcess(shared->job, command)) {}
  ~RunInDirectory() override {
    child.reset();
    place->noteSharedWrites();
    shared->giveBack(std::move(place));
  }
  RunInDirectory(const RunInDirectory &) = delete;
  RunInDirectory &operator=(const RunInDirectory &) = delete;

  Process &process() override { return *child; }

  bool hasWritten() override {
    const auto before = std::exchange(written, place->writtenFiles());
    return llvm::any_of(written, [&](const auto &file) {
      const auto known = before.find(file.first);
      return known == before.end() || !(known->second == file.second);
    });
  }

private:
  const std::shared_ptr<Runner::Shared> shared;
  std::unique_ptr<RunDirectory> place;
  std::unique_ptr<Process> child;
  std::map<std::string, Stamp> written;
};

class KeptProgram : public Executable {
public:
  KeptProgram(std::shared_ptr<Runner::Shared> runner, bool holdsCandidates)
      : shared(std::move(runner)), options(shared->options), snapshot(shared->latest),
        holdsCandidates(holdsCandidates),
        runCommand(options.runCommand.empty() ? shellQuote("./" + shared->program)
                                              : options.runCommand,
                   shared->directory),
        testCommand(options.testCommand, shared->directory) {
    if (testCommand.lacksProgram)
      throw Failure::badInput({}, "--test names " + testCommand.program +
                                      ", which is not in the built copy of the project");
    if (runCommand.lacksProgram && (options.testCommand.empty() || !options.runCommand.empty()))
      throw Failure::badInput({}, describeMissing(),
                              options.buildCommand.empty()
                                  ? "It is named after the grammar: ./" + shared->program
                                  : "Say how to run an example with --run.");
    for (const auto &[name, entry] : snapshot->entries)
      if (const std::string directory = name.substr(0, name.rfind('/'));
          StringRef(name).substr(directory.size()).contains(".so") &&
          !llvm::is_contained(libraries, directory) && isElfFile(shared->directory + name))
        libraries.push_back(directory);
  }

  ProcessResult run(const Stimulus &input, const RunExtras &extras) override {
    // The first run shows which of the shared files runs write, so it has them to itself.
    std::unique_lock turn(shared->firstRun);
    if (snapshot->leastSharedSize == UINT64_MAX || std::exchange(shared->hasRun, true))
      turn.unlock();
    const std::unique_ptr<LiveRun> live = start(input, extras);
    if (!live)
      return {ProcessResult::End::Exited, 127, "", describeMissing() + "; give --run\n"};
    try {
      if (extras.converse)
        extras.converse(live->process());
      ProcessResult result = live->process().await();
      if (input.isTest)
        shared->hasFinishedTest = true;
      return result;
    } catch (Failure &failure) {
      if (failure.kind == Failure::Kind::TimedOut && input.isTest && !shared->hasFinishedTest)
        failure.diagnostics.push_back(note({}, "the test " + quote(testCommand.text) +
                                                   " had not finished even once, and a "
                                                   "search runs it hundreds of times; give a "
                                                   "quicker part of it, or examples with -e"));
      throw;
    }
  }

  std::unique_ptr<LiveRun> start(const Stimulus &input, const RunExtras &extras) override {
    const UserCommand &chosen = input.isTest ? testCommand : runCommand;
    if (chosen.lacksProgram)
      return nullptr;
    std::unique_ptr<RunDirectory> place = shared->borrow(snapshot);
    if (chosen.takesFile)
      for (const std::string &name : std::set{inputFileName(input), chosen.fileFor(input)})
        putInput(place->tree() + "/" + name, input.text);
    Command command{withoutStrayContext(input), place->tree(), environmentIn(*place),
                    input.isTest ? "" : input.text};
    append(command.arguments, argumentsFor(chosen, input, *place));
    llvm::append_range(command.environment, input.context);
    llvm::append_range(command.environment, extras.environment);
    command.timeLimit =
        input.isTest && input.place.empty() ? options.suiteTimeout : options.runTimeout;
    command.timeOption = "--run-timeout";
    command.cpuLimit = extras.cpuLimit;
    command.outputLimit = extras.outputLimit;
    command.memoryLimit = memoryLimit;
    if ((holdsCandidates || input.isGenerated) && shared->isConfined)
      command.ruleset = shared->confinement.ruleset();
    return std::make_unique<RunInDirectory>(shared, std::move(place), command);
  }

  bool readsInputDirectly() const override {
    return options.runCommand.empty() || (!runCommand.needsShell && !runCommand.takesFile);
  }

private:
  std::string describeMissing() const { return "the build made no program " + runCommand.program; }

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

  Environment environmentIn(const RunDirectory &place) const {
    Environment environment{{"TMPDIR", place.temporary()}};
    // A program's run path leads to where it was built, which later builds overwrite.
    std::string path;
    for (const std::string &directory : libraries)
      path += (path.empty() ? "" : ":") + place.tree() + directory;
    if (!path.empty())
      environment.emplace_back("LD_LIBRARY_PATH", beforeInherited(path, "LD_LIBRARY_PATH"));
    return environment;
  }

  Words argumentsFor(const UserCommand &chosen, const Stimulus &input,
                     const RunDirectory &place) const {
    if (!input.isTest && options.runCommand.empty())
      return {"./" + shared->program};
    PathMap paths;
    for (const std::string &alias : shared->aliases)
      paths.add(alias, place.tree());
    const std::string text = paths.apply(chosen.text);
    // Programs print the file's name, so it must not depend on the run directory.
    if (chosen.takesFile && chosen.changesDirectory)
      return shellCommand("exec 9<.; " +
                          substituteInputFile(text, "/dev/fd/9/" + chosen.fileFor(input)));
    const std::string line = substituteInputFile(text, chosen.fileFor(input));
    return chosen.needsShell ? shellCommand(line) : splitWords(line);
  }

  const std::shared_ptr<Runner::Shared> shared;
  const BuildOptions &options;
  const std::shared_ptr<const Snapshot> snapshot;
  const bool holdsCandidates;
  const UserCommand runCommand, testCommand;
  Words libraries; ///< The directories that hold shared ones, as a snapshot names them.
};

} // namespace

Runner::Runner(Job &job, const BuildOptions &options, std::string directory, std::string program,
               Words aliases)
    : shared(
          new Shared{job, options, std::move(directory), std::move(program), std::move(aliases)}) {}

std::unique_ptr<Executable> Runner::keepProgram(bool holdsCandidates) {
  const std::shared_ptr<const Snapshot> previous = shared->latest;
  shared->latest = std::make_shared<Snapshot>(shared->job, shared->directory, previous.get());
  // An entry that the last snapshot has too is not new.
  for (const auto &[name, entry] : shared->latest->entries)
    if (holdsCandidates && entry->kind == SavedEntry::Kind::Program && entry.use_count() == 1)
      weakenUndefinedSymbols(entry->content);
  return std::make_unique<KeptProgram>(shared, holdsCandidates);
}

std::string Runner::programOlderThan(std::chrono::system_clock::time_point time) const {
  const std::string program =
      shared->directory + "/" + UserCommand(shared->options.runCommand, shared->directory).program;
  // Some file systems keep times no finer than this.
  const auto since = std::chrono::nanoseconds(time.time_since_epoch() - std::chrono::seconds(2));
  const auto isNew = [&](const auto &named) {
    return named.second->kind == SavedEntry::Kind::Program &&
           named.second->original.modified >= uint64_t(since.count());
  };
  return isWithin(realPath(program), shared->directory) && isElfFile(program) &&
                 llvm::none_of(shared->latest->entries, isNew)
             ? program
             : "";
}

bool Runner::setConfined(bool isConfined) {
  shared->isConfined = isConfined;
  return shared->confinement.ruleset() >= 0;
}

} // namespace yf::build
