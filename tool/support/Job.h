// What every phase of one invocation shares: its log, its deadline, and what it has spent.
#pragma once

#include "support/Diagnostic.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>

namespace yf {

class Scratch;

/// Standard error. Safe to use from several threads.
class Log {
public:
  enum class Level { Quiet, Normal, Verbose };
  explicit Log(Level level = Level::Normal);
  ~Log();

  /// Shown at every level.
  void report(const Diagnostic &diagnostic);
  void report(const Diagnostics &diagnostics);
  void always(const std::string &line);
  /// Hidden by -q.
  void info(const std::string &line);
  /// Shown by -v.
  void verbose(const std::string &line);
  bool isVerbose() const;
  /// Says what the job is busy with. A terminal shows it on one line once the job takes long;
  /// an empty text hides that line.
  void progress(const std::string &activity);
  /// Shown at every level, with no newline. Hides the progress line until the next activity.
  void prompt(const std::string &text);

private:
  struct State;
  std::unique_ptr<State> state;
};

struct Costs {
  std::atomic<unsigned> builds{0};
  std::atomic<unsigned> runs{0};       ///< Every run of the user's program.
  std::atomic<unsigned> searchRuns{0}; ///< Those that tried a candidate.
  std::atomic<unsigned> forkedRuns{0}; ///< Those of them that a fork stood in for.
  std::atomic<unsigned> hungRuns{0};   ///< Those of them that were ended for their time.
  std::atomic<unsigned> solverQueries{0};
  std::atomic<unsigned> oracleQuestions{0};
};

struct JobOptions {
  Log::Level level = Log::Level::Normal;
  double timeoutSeconds = 300;
  unsigned threads = 2;
  std::string dataDirectory; ///< Holds bison-skeletons/ and runtime/.
  double patience = 1;       ///< A factor on the time after which a candidate counts as hung.
};

/// Stop signals are held back while a job lives, so make it before any thread. One that came in
/// that time ends the process once the job has cleaned up.
class Job {
public:
  explicit Job(JobOptions options);
  ~Job();

  /// Throws a Failure once time is up or a stop signal has come. Cheap enough for outer loops.
  void checkAlive() const;
  /// Less the time that a person took to answer.
  double secondsSpent() const;
  /// Infinite if there is no limit.
  double secondsLeft() const;

  /// While it lives, time is up after this many more seconds, sooner or later than it would be.
  class TimeLimit {
  public:
    TimeLimit(Job &job, double seconds);
    ~TimeLimit();
    TimeLimit(const TimeLimit &) = delete;
    TimeLimit &operator=(const TimeLimit &) = delete;

  private:
    Job &job;
    double outer;
  };

  /// A directory of the job's own, made on first use and removed with the job.
  const std::string &scratch();
  /// What keeps that directory, and knows the job's children.
  Scratch &scratchKeeper();
  /// A new empty directory in scratch(), named after its purpose. Thread-safe.
  std::string makeDirectory(const std::string &purpose);
  /// Calls work(0) to work(count - 1) on up to options.threads threads, and rethrows the
  /// exception of the lowest index. A nested call runs serially.
  void forEach(size_t count, const std::function<void(size_t)> &work);

  /// Shows the prompt and waits, with the deadline's clock stopped, for a line of standard input.
  /// Gives it without its line end, or nothing at the end of input. For one thread at a time.
  std::optional<std::string> readLine(const std::string &prompt);

  /// Adds its own lifetime to the named phase, less the time of phases opened inside it.
  /// For the main thread.
  class Phase {
  public:
    Phase(Job &job, const std::string &name);
    ~Phase();
    Phase(const Phase &) = delete;
    Phase &operator=(const Phase &) = delete;

  private:
    Job &job;
  };
  /// Seconds by phase, in the order of first use.
  std::vector<std::pair<std::string, double>> phaseSeconds() const;

  const JobOptions options;
  Log log;
  Costs costs;

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace yf
