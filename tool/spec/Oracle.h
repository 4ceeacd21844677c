// Sources of right answers: a shell command, or the person at the terminal.
#pragma once

#include "spec/Example.h"

namespace yf {

struct OracleAnswer {
  enum class Kind {
    Answered,
    Skipped,
    Crashed,
    Hung,
    Finished ///< The person ended their input, and answers nothing more.
  };
  Kind kind = Kind::Answered;
  Example example; ///< If answered. A rejected input has expectsError set.
  /// What the oracle did, as in "was killed by SIGSEGV"; with an answer, its standard error.
  std::string description;
};

class Oracle {
public:
  virtual ~Oracle() = default;
  /// Counts the question in the job's costs. Nothing is cached.
  virtual OracleAnswer ask(const Stimulus &input) = 0;
  /// Generated inputs are confined from now on, unless that changes the answer for this input.
  virtual void confineIfHarmless(const Stimulus &) {}
  /// A person is asked little, and from one thread only. A command is thread-safe.
  virtual bool isPerson() const = 0;
};

/// Runs the command by the shell in the caller's directory. Asking throws if it cannot be run.
std::unique_ptr<Oracle> makeCommandOracle(Job &job, std::string command, double timeLimit);
/// Prompts on standard error and reads standard input. The job's clock stops while it waits.
std::unique_ptr<Oracle> makePersonOracle(Job &job);

} // namespace yf
