// What happens if the tool itself crashes.
#pragma once

#include <vector>

namespace yf {

/// Follows every message about a fault of ours.
extern const char *const ourBug;

/// From now on a crash says whose fault it is and clears up, before its signal ends the process.
void handleCrashes();

/// While it lives, that holds in this thread even once the stack has overflowed.
class CrashStack {
public:
  CrashStack();
  ~CrashStack();
  CrashStack(const CrashStack &) = delete;
  CrashStack &operator=(const CrashStack &) = delete;

private:
  std::vector<char> bytes;
};

} // namespace yf
