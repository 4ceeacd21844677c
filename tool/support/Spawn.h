// Starting a child cheaply, and asking what it has used. For Process.cpp.
#pragma once

#include "support/Process.h"

#include <array>
#include <sys/types.h>

namespace yf {

/// Starts the command as the leader of a new process group, with these standard streams.
pid_t spawn(Job &job, const Command &command, const std::array<int, 3> &streams);

/// A running process, then its descendants.
std::vector<pid_t> listFamily(pid_t process);

struct Usage {
  double cpuSeconds = 0;
  size_t residentBytes = 0;
};
/// Of a running process and its descendants.
Usage measureUsage(pid_t process);

} // namespace yf
