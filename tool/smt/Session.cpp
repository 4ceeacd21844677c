#include "smt/Session.h"

#include "support/Scratch.h"
#include "support/Spawn.h"
#include "support/Text.h"

#include <cmath>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

namespace yf::smt {
namespace {

constexpr double baseCpuSeconds = 4;
constexpr double waitingSeconds = 10;
constexpr int pollMilliseconds = 20;
/// The solver echoes it, quotes and all, after each reply.
constexpr std::string_view endMark = "\"end\"\n";

} // namespace

Command solverCommand(const std::string &language, unsigned effort) {
  Command command;
  command.arguments = requireTool(Tool::Cvc5);
  command.arguments.push_back("--lang=" + language);
  command.cpuLimit = baseCpuSeconds * std::pow(4, effort);
  command.timeLimit = waitingSeconds + 4 * command.cpuLimit;
  command.memoryLimit = size_t(2) << 30;
  command.outputLimit = size_t(1) << 20;
  return command;
}

Session::Session(Job &job) : job(job) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw systemFailure("create", "a socket");
  socket = Descriptor(ends[0]);
  const Descriptor other(ends[1]);
  const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  // The limits are for each query, so the process has none.
  process = spawn(job, {solverCommand("smt2", 0).arguments}, {ends[1], ends[1], nowhere.get()});
  job.scratchKeeper().watch(process);
}

Session::~Session() {
  kill(-process, SIGKILL);
  job.scratchKeeper().release(process);
  while (waitpid(process, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::string Session::ask(const std::string &commands, unsigned effort) {
  using Clock = std::chrono::steady_clock;
  const Command limits = solverCommand("smt2", effort);
  const Clock::time_point deadline = Clock::now() + std::chrono::seconds(int64_t(limits.timeLimit));
  const double cpuDeadline = measureUsage(process).cpuSeconds + limits.cpuLimit;
  const std::string request = commands + "(echo \"end\")\n";
  std::string_view unsent = request;
  std::string reply;
  while (!endsWith(reply, endMark)) {
    job.checkAlive();
    pollfd ready{socket.get(), short(unsent.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    const bool isQuiet = poll(&ready, 1, pollMilliseconds) <= 0;
    const Usage usage = isQuiet ? measureUsage(process) : Usage();
    if (Clock::now() > deadline || usage.cpuSeconds > cpuDeadline)
      throw Breakdown{"did not finish in time"};
    if (usage.residentBytes > limits.memoryLimit || reply.size() > limits.outputLimit)
      throw Breakdown{"passed the limit on memory or on output"};
    if ((ready.revents & POLLOUT) != 0) {
      const ssize_t sent =
          send(socket.get(), unsent.data(), unsent.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      unsent.remove_prefix(std::max<ssize_t>(sent, 0));
    }
    std::array<char, 4096> buffer;
    const ssize_t count = recv(socket.get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
      throw Breakdown{"ended with no answer" + (reply.empty() ? "" : ": " + quote(reply))};
    reply.append(buffer.data(), std::max<ssize_t>(count, 0));
  }
  reply.resize(reply.size() - endMark.size());
  return reply;
}

} // namespace yf::smt
