// The system's descriptors, errors and signals, in the shapes that the rest of the tool wants.
#pragma once

#include "support/Diagnostic.h"

#include <cerrno>
#include <csignal>
#include <utility>

namespace yf {

/// Owns a file descriptor. A negative one is none.
class Descriptor {
public:
  explicit Descriptor(int number = -1) : number(number) {}
  Descriptor(Descriptor &&other) noexcept : number(std::exchange(other.number, -1)) {}
  Descriptor &operator=(Descriptor &&other) noexcept {
    std::swap(number, other.number);
    return *this;
  }
  ~Descriptor() { close(); }

  int get() const { return number; }
  explicit operator bool() const { return number >= 0; }
  /// False if the system reports an error, as it may for a delayed write.
  bool close();

private:
  int number;
};

/// Makes the FIFO if it is not there. Held open both ways, it never blocks either end, reports an
/// end of file or raises SIGPIPE. Throws a Failure.
Descriptor openFifo(const std::string &path);
/// False, with errno set, unless every byte was written.
bool writeAll(int descriptor, std::string_view bytes);
/// Waits briefly for input or its end, so that the caller can look for signals in between.
bool awaitInput(int descriptor);

/// "cannot read 'x': No such file or directory", from errno unless a code is given.
Failure systemFailure(std::string_view verb, std::string_view path, int code = errno);

/// Empty if it is not set.
std::string environmentVariable(const char *name);

/// While it lives, stop signals stay pending in this thread and those that it starts, and a broken
/// pipe or an oversized file is a failed write. A pending stop signal takes effect when it dies.
class SignalHold {
public:
  SignalHold();
  ~SignalHold();
  SignalHold(const SignalHold &) = delete;
  SignalHold &operator=(const SignalHold &) = delete;

private:
  sigset_t previous{};
};

/// Throws a Failure if a stop signal is pending.
void checkStopSignals();

} // namespace yf
