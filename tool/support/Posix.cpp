#include "support/Posix.h"

#include <array>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>

namespace yf {
namespace {

constexpr std::array stopSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

sigset_t writeSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  return signals;
}

bool isIgnored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

} // namespace

bool Descriptor::close() { return number < 0 || ::close(std::exchange(number, -1)) == 0; }

Descriptor openFifo(const std::string &path) {
  const bool exists = mkfifo(path.c_str(), S_IRUSR | S_IWUSR) == 0 || errno == EEXIST;
  Descriptor fifo(exists ? open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1);
  if (!fifo)
    throw systemFailure("create", path);
  return fifo;
}

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd request{descriptor, POLLOUT, 0};
      poll(&request, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool awaitInput(int descriptor) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, 50) > 0;
}

Failure systemFailure(std::string_view verb, std::string_view path, int code) {
  return Failure::badInput({}, "cannot " + std::string(verb) + " '" + std::string(path) +
                                   "': " + std::generic_category().message(code));
}

std::string environmentVariable(const char *name) {
  const char *value = std::getenv(name);
  return value != nullptr ? value : "";
}

SignalHold::SignalHold() {
  sigset_t signals = writeSignals();
  // A blocked signal stays pending even if it is ignored, which would defeat nohup.
  for (const int signal : stopSignals)
    if (!isIgnored(signal))
      sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, &previous);
}

SignalHold::~SignalHold() {
  const sigset_t harmless = writeSignals();
  const timespec now{};
  while (sigtimedwait(&harmless, nullptr, &now) > 0) {
  }
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
}

void checkStopSignals() {
  sigset_t pending;
  sigpending(&pending);
  for (const int signal : stopSignals)
    if (sigismember(&pending, signal) == 1)
      throw Failure(Failure::Kind::Interrupted, {error({}, "interrupted")});
}

} // namespace yf
