#include "support/Process.h"

#include "support/Scratch.h"
#include "support/Spawn.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/ScopedPrinter.h>

#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

namespace yf {
namespace {

using Clock = std::chrono::steady_clock;
using End = ProcessResult::End;

/// How often limits and stop signals are looked at. Output and the child's end wake us at once.
constexpr std::chrono::milliseconds tick{10};

void fillInput(const Descriptor &file, std::string_view text) {
  if (!file || ftruncate(file.get(), 0) != 0 || lseek(file.get(), 0, SEEK_SET) != 0 ||
      !writeAll(file.get(), text) || lseek(file.get(), 0, SEEK_SET) != 0)
    throw systemFailure("prepare", "standard input");
}

/// Sets our end, which does not block, and returns the child's.
Descriptor makePipe(Descriptor &reader) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw systemFailure("create", "a pipe");
  reader = Descriptor(ends[0]);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return Descriptor(ends[1]);
}

bool hasInput(int descriptor) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, 0) > 0 && (request.revents & POLLIN) != 0;
}

double toSeconds(timeval time) { return double(time.tv_sec) + double(time.tv_usec) / 1e6; }

class RunningChild final : public Process {
public:
  RunningChild(Job &job, const Command &command)
      : job(job), timeLimit(command.timeLimit), cpuLimit(command.cpuLimit),
        outputLimit(command.outputLimit), memoryLimit(command.memoryLimit),
        timeOption(command.timeOption) {
    fillInput(input, command.input);
    const Descriptor output = makePipe(outputPipe);
    const Descriptor errors = makePipe(errorPipe);
    leader = spawn(job, command, {input.get(), output.get(), errors.get()});
    job.scratchKeeper().watch(leader);
    exitNotice = Descriptor(int(syscall(SYS_pidfd_open, leader, 0)));
  }
  ~RunningChild() override {
    if (leader != 0)
      reap();
  }
  RunningChild(const RunningChild &) = delete;
  RunningChild &operator=(const RunningChild &) = delete;

  bool waitReadable(int descriptor) override {
    // A pipe with no writer is always ready, so it sits out every other wait.
    bool isHungUp = false;
    while (leader != 0) {
      const short events = step(isHungUp ? -1 : descriptor);
      if ((events & POLLIN) != 0)
        return true;
      isHungUp = events != 0;
    }
    return hasInput(descriptor);
  }

  const std::string &output() override {
    collect(outputPipe, result.output);
    return result.output;
  }

  void stop() override {
    finish(End::Stopped);
    result.end = End::Stopped;
  }

  pid_t id() const override { return leader; }

  const ProcessResult &collected() override {
    collect(outputPipe, result.output);
    collect(errorPipe, result.errors);
    return result;
  }

  void replaceInput(std::string_view text) override { fillInput(input, text); }

  void rewind(const ProcessResult &printed, double newCpuLimit, size_t newOutputLimit) override {
    result = printed;
    start = lastCheck = Clock::now();
    cpuLimit = newCpuLimit;
    cpuBefore.reset();
    outputLimit = newOutputLimit;
  }

  ProcessResult await() override {
    while (leader != 0)
      step(-1);
    return std::move(result);
  }

private:
  /// Waits for something to happen, and returns the descriptor's events.
  short step(int descriptor) {
    std::array<pollfd, 4> watched = {{{descriptor, POLLIN, 0},
                                      {outputPipe.get(), POLLIN, 0},
                                      {errorPipe.get(), POLLIN, 0},
                                      {exitNotice.get(), POLLIN, 0}}};
    poll(watched.data(), watched.size(), exitNotice ? int(tick.count()) : 1);
    if (watched[1].revents != 0)
      collect(outputPipe, result.output);
    if (watched[2].revents != 0)
      collect(errorPipe, result.errors);
    if (exitNotice ? watched[3].revents != 0 : hasExited())
      finish(std::nullopt);
    else if (isFlooded)
      finish(End::Flooded);
    else if (Clock::now() - lastCheck >= tick)
      enforceLimits();
    return watched[0].revents;
  }

  void collect(Descriptor &pipe, std::string &text) {
    std::array<char, 65536> buffer;
    while (pipe && text.size() <= outputLimit) {
      const ssize_t count = read(pipe.get(), buffer.data(), buffer.size());
      if (count < 0)
        return;
      if (count == 0)
        pipe.close();
      text.append(buffer.data(), count);
    }
    if (text.size() > outputLimit) {
      text.resize(outputLimit);
      isFlooded = true;
    }
  }

  bool hasExited() const {
    siginfo_t info{};
    return waitid(P_PID, leader, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  void enforceLimits() {
    job.checkAlive();
    lastCheck = Clock::now();
    const bool isMetered = cpuLimit > 0 || memoryLimit > 0;
    const Usage usage = isMetered ? measureUsage(leader) : Usage();
    cpuBefore = cpuBefore.value_or(usage.cpuSeconds);
    const double elapsed = std::chrono::duration<double>(lastCheck - start).count();
    if (timeLimit > 0 && elapsed > timeLimit) {
      runOutOfTime("the limit is " + llvm::to_string(llvm::format("%g s", timeLimit)));
    } else if (cpuLimit > 0 && usage.cpuSeconds - *cpuBefore > cpuLimit) {
      runOutOfTime(llvm::to_string(llvm::format("it had %.1f s of processor time", cpuLimit)));
    } else if (memoryLimit > 0 && usage.residentBytes > memoryLimit) {
      finish(std::nullopt);
      result.limit =
          "it passed the limit of " + std::to_string(memoryLimit >> 20) + " MiB of memory";
    }
  }

  void runOutOfTime(const std::string &limit) {
    finish(End::TimedOut);
    result.limit = timeOption ? limit + "; " + timeOption + " allows more" : limit;
  }

  /// The group is killed before its leader is reaped, while its number cannot be reused.
  int reap() {
    // Ninja and timeout(1) start groups of their own, which can be found while their parent lives.
    const std::vector<pid_t> family = hasExited() ? std::vector<pid_t>() : listFamily(leader);
    kill(-leader, SIGKILL);
    for (const pid_t member : family)
      kill(member, SIGKILL);
    job.scratchKeeper().release(leader);
    int status = 0;
    rusage usage{};
    while (wait4(leader, &status, 0, &usage) < 0 && errno == EINTR) {
    }
    leader = 0;
    result.cpuSeconds = toSeconds(usage.ru_utime) + toSeconds(usage.ru_stime);
    return status;
  }

  void finish(std::optional<End> reason) {
    if (leader == 0)
      return;
    const int status = reap();
    collected();
    result.setEnd(status);
    if (reason)
      result.end = *reason;
    else if (isFlooded)
      result.end = End::Flooded;
    if (result.end == End::Flooded)
      result.limit = std::to_string(outputLimit >> 10) + " KiB";
  }

  Job &job;
  const double timeLimit;
  double cpuLimit;
  std::optional<double> cpuBefore = 0; ///< None until it is first measured after a rewind.
  size_t outputLimit;
  const size_t memoryLimit;
  const char *const timeOption;
  pid_t leader = 0; ///< 0 once it is reaped.
  /// A file and not a pipe, so that neither side can block on it or die of it.
  const Descriptor input{memfd_create("input", MFD_CLOEXEC)};
  Descriptor outputPipe, errorPipe;
  Descriptor exitNotice; ///< None before Linux 5.3.
  Clock::time_point start = Clock::now(), lastCheck = start;
  bool isFlooded = false;
  ProcessResult result;
};

std::string signalName(int signal) {
  const char *name = sigabbrev_np(signal);
  return name != nullptr ? "SIG" + std::string(name) : "signal " + std::to_string(signal);
}

} // namespace

void ProcessResult::setEnd(int waitStatus) {
  status = WIFEXITED(waitStatus) ? WEXITSTATUS(waitStatus) : WTERMSIG(waitStatus);
  end = WIFEXITED(waitStatus) ? End::Exited : status == SIGXCPU ? End::TimedOut : End::Signalled;
}

std::string ProcessResult::describeEnd() const {
  const std::string cause = limit.empty() ? "" : " (" + limit + ")";
  switch (end) {
  case End::Signalled:
    return "was killed by " + signalName(status) + cause;
  case End::TimedOut:
    return "did not finish in time" + cause;
  case End::Flooded:
    return "printed more than the output limit" + cause;
  case End::Stopped:
    return "was stopped";
  case End::Exited:
    break;
  }
  const bool isFromShell = status > 128 && status <= 128 + SIGSYS;
  return "exited with status " + std::to_string(status) +
         (isFromShell ? " (" + signalName(status - 128) + ")" : "");
}

std::unique_ptr<Process> startProcess(Job &job, const Command &command) {
  job.checkAlive();
  return std::make_unique<RunningChild>(job, command);
}

ProcessResult runProcess(Job &job, const Command &command) {
  job.checkAlive();
  RunningChild child(job, command);
  if (command.converse)
    command.converse(child);
  return child.await();
}

} // namespace yf
