// Child processes with limits. Each gets a process group of its own, which ends with it.
#pragma once

#include "support/Job.h"

#include <optional>
#include <sys/types.h>

namespace yf {

using Environment = std::vector<std::pair<std::string, std::string>>;

/// A running child, as seen by code that talks to it.
class Child {
public:
  virtual ~Child() = default;
  /// Collects output until the descriptor can be read. False once the child has ended or passed
  /// a limit and nothing is left to read.
  virtual bool waitReadable(int descriptor) = 0;
  /// What has arrived on standard output so far.
  virtual const std::string &output() = 0;
  /// Ends the child. Its result says Stopped.
  virtual void stop() = 0;
};

struct Command {
  std::vector<std::string> arguments; ///< The first names the program.
  std::string directory;              ///< Empty for the caller's.
  Environment environment;            ///< Added to the caller's, whose TMPDIR becomes the scratch.
  std::string input;
  double timeLimit = 0; ///< Seconds; 0 leaves only the job's deadline.
  double cpuLimit = 0;  ///< Seconds of processor time, which load does not change; 0 for none.
  size_t outputLimit = size_t(64) << 20;
  size_t memoryLimit = 0; ///< Resident bytes, past which it gets SIGKILL; 0 for none.
  int ruleset = -1;       ///< The descriptor of a Confinement, if it is to have one.
  /// Called once after the start; the child is awaited when it returns.
  std::function<void(Child &)> converse;
  const char *timeOption = nullptr; ///< The option that sets its time, for messages.
};

struct ProcessResult {
  enum class End { Exited, Signalled, TimedOut, Flooded, Stopped };
  End end = End::Exited;
  int status = 0; ///< The exit status, or the signal.
  std::string output;
  std::string errors;
  double cpuSeconds = 0;
  std::string limit; ///< The limit that ended it, if one did, in words.

  /// From what wait() gives.
  void setEnd(int waitStatus);
  bool succeeded() const { return end == End::Exited && status == 0; }
  /// Ended by a signal or a limit, or with a shell's status above 128.
  bool crashed() const { return end != End::Exited || status > 128; }
  /// Ended for its time, or for the length of its output.
  bool ranAway() const { return end == End::TimedOut || end == End::Flooded; }
  /// "exited with status 3", "was killed by SIGSEGV", ...
  std::string describeEnd() const;
};

/// Thread-safe. Throws if the program cannot be started, or the job is over.
ProcessResult runProcess(Job &job, const Command &command);

/// A child that goes on until it is awaited or destroyed.
class Process : public Child {
public:
  /// 0 once it has ended.
  virtual pid_t id() const = 0;
  virtual ProcessResult await() = 0;
  /// What it has printed so far.
  virtual const ProcessResult &collected() = 0;
  /// Its standard input is a file, which now holds this text.
  virtual void replaceInput(std::string_view text) = 0;
  /// Takes this as all that it has printed, and holds it to these limits from now on.
  virtual void rewind(const ProcessResult &printed, double cpuLimit, size_t outputLimit) = 0;
};

/// As runProcess, but it does not wait, nor call Command::converse.
std::unique_ptr<Process> startProcess(Job &job, const Command &command);

/// The arguments that have /bin/sh run this text.
std::vector<std::string> shellCommand(const std::string &text);
/// Whether the text is only the path of a compiled program and plain words, which need no shell.
/// A relative path starts at `directory`.
bool isPlainCommand(const std::string &text, const std::string &directory = {});
std::string shellQuote(std::string_view word);
/// Splits flags into words as a shell would, with no expansion.
std::vector<std::string> splitWords(std::string_view text);

/// The absolute path of a program, found as the shell would find it.
std::optional<std::string> findProgram(const std::string &name);

enum class Tool { Bison, Flex, Cc, Cxx, Cvc5 };
/// The tool's path and any flags given with it in BISON, FLEX, CC, CXX or CVC5.
std::optional<std::vector<std::string>> findTool(Tool tool);
/// The same, but throws a Failure that names the missing program and its package.
std::vector<std::string> requireTool(Tool tool);

} // namespace yf
