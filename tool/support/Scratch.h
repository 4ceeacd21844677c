// A job's directory, and the watchdog that clears up after a job that is killed.
#pragma once

#include "support/Posix.h"

#include <atomic>
#include <sys/types.h>

namespace yf {

/// If we die with no chance to clean up, a process of its own ends our children and removes the
/// directory. If that dies too, the next job removes the directory.
class Scratch {
public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;

  const std::string &path() const { return directory; }
  /// Tell the watchdog of a process group, and that it has ended. Thread-safe.
  void watch(pid_t group);
  void release(pid_t group);
  /// For a signal handler: has the watchdog clear up now, and waits until it has.
  static void abandon();

private:
  struct Groups;
  void startWatchdog();

  static std::atomic<Scratch *> latest;
  std::string directory;
  Descriptor lock;     ///< Held for as long as the job lives.
  Descriptor lifeline; ///< The watchdog acts when this closes.
  pid_t watchdog = 0;
  Groups *groups = nullptr; ///< In memory that is shared with it.
};

} // namespace yf
