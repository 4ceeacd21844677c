#include "support/Job.h"

#include "support/Scratch.h"
#include "support/Text.h"
#include "support/WorkerPool.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/ScopedPrinter.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <sys/resource.h>
#include <unistd.h>

namespace yf {
namespace {

using Clock = std::chrono::steady_clock;

double secondsBetween(Clock::time_point from, Clock::time_point to) {
  return std::chrono::duration<double>(to - from).count();
}

/// Raises the limit on open files to what the threads need, or else has fewer of them.
JobOptions withinFileLimit(JobOptions options) {
  // A thread has a run, and keeps a few more paused, each with its pipes.
  constexpr rlim_t filesPerThread = 48, otherFiles = 64;
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur =
      std::clamp(otherFiles + filesPerThread * options.threads, files.rlim_cur, files.rlim_max);
  setrlimit(RLIMIT_NOFILE, &files);
  const rlim_t affordable = (std::max(files.rlim_cur, otherFiles) - otherFiles) / filesPerThread;
  options.threads = std::max<rlim_t>(std::min<rlim_t>(options.threads, affordable), 1);
  return options;
}

} // namespace

struct Job::State {
  explicit State(const JobOptions &options)
      : deadline(options.timeoutSeconds > 0 ? options.timeoutSeconds : HUGE_VAL),
        workers(options.threads) {}

  SignalHold signals;
  Clock::time_point start = Clock::now();
  std::atomic<double> secondsExcused{0};
  std::atomic<double> deadline; ///< In seconds spent.
  std::atomic<bool> isWaiting{false};
  std::string typedAhead;

  std::mutex scratchMutex;
  std::optional<Scratch> scratch;
  std::atomic<unsigned> directories{0};
  WorkerPool workers;

  std::vector<std::pair<std::string, double>> phases;
  std::vector<size_t> openPhases;
  Clock::time_point lastSwitch;

  void chargeOpenPhase() {
    const Clock::time_point now = Clock::now();
    if (!openPhases.empty())
      phases[openPhases.back()].second += secondsBetween(lastSwitch, now);
    lastSwitch = now;
  }

  /// False at the end of standard input.
  bool receiveInput() {
    const Clock::time_point before = Clock::now();
    isWaiting = true;
    while (!awaitInput(STDIN_FILENO))
      checkStopSignals();
    std::array<char, 4096> buffer;
    const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
    secondsExcused = secondsExcused + secondsBetween(before, Clock::now());
    isWaiting = false;
    if (count > 0)
      typedAhead.append(buffer.data(), count);
    return count > 0;
  }
};

Job::Job(JobOptions options)
    : options(withinFileLimit(std::move(options))), log(this->options.level),
      state(std::make_unique<State>(this->options)) {}

Job::~Job() { log.progress(""); }

void Job::checkAlive() const {
  checkStopSignals();
  if (state->isWaiting || secondsLeft() > 0)
    return;
  throw Failure(
      Failure::Kind::TimedOut,
      {error({}, llvm::to_string(llvm::format("time ran out after %g s", options.timeoutSeconds))),
       note({}, "--timeout SECONDS allows more")});
}

double Job::secondsSpent() const {
  return secondsBetween(state->start, Clock::now()) - state->secondsExcused;
}

double Job::secondsLeft() const { return state->deadline - secondsSpent(); }

Job::TimeLimit::TimeLimit(Job &job, double seconds)
    : job(job), outer(job.state->deadline.exchange(job.secondsSpent() + seconds)) {}

Job::TimeLimit::~TimeLimit() { job.state->deadline = outer; }

Scratch &Job::scratchKeeper() {
  const std::lock_guard lock(state->scratchMutex);
  return state->scratch ? *state->scratch : state->scratch.emplace();
}

const std::string &Job::scratch() { return scratchKeeper().path(); }

std::string Job::makeDirectory(const std::string &purpose) {
  std::string path = scratch() + "/" + purpose + "-" + std::to_string(++state->directories);
  std::error_code failed;
  std::filesystem::create_directories(path, failed);
  if (failed)
    throw systemFailure("create", path, failed.value());
  return path;
}

void Job::forEach(size_t count, const std::function<void(size_t)> &work) {
  state->workers.forEach(count, work);
}

std::optional<std::string> Job::readLine(const std::string &prompt) {
  log.prompt(prompt);
  std::string &typed = state->typedAhead;
  while (!contains(typed, '\n') && state->receiveInput()) {
  }
  checkStopSignals();
  if (typed.empty())
    return std::nullopt;
  std::string line = typed.substr(0, typed.find('\n'));
  typed.erase(0, line.size() + 1);
  if (endsWith(line, "\r"))
    line.pop_back();
  return line;
}

Job::Phase::Phase(Job &job, const std::string &name) : job(job) {
  State &state = *job.state;
  state.chargeOpenPhase();
  const auto known = std::find_if(state.phases.begin(), state.phases.end(),
                                  [&](const auto &phase) { return phase.first == name; });
  state.openPhases.push_back(known - state.phases.begin());
  if (known == state.phases.end())
    state.phases.emplace_back(name, 0);
}

Job::Phase::~Phase() {
  job.state->chargeOpenPhase();
  job.state->openPhases.pop_back();
}

std::vector<std::pair<std::string, double>> Job::phaseSeconds() const {
  state->chargeOpenPhase();
  return state->phases;
}

} // namespace yf
