// Keeps a child from writing outside one directory and from using TCP, by the kernel's Landlock.
#pragma once

#include "support/Posix.h"

namespace yf {

class Confinement {
public:
  /// Devices such as /dev/null stay writable too.
  explicit Confinement(const std::string &directory);

  /// For Command::ruleset. Negative if the kernel has no Landlock.
  int ruleset() const { return rules.get(); }
  /// Linux can do so from 6.7 on.
  bool barsTcp() const { return hasNetwork; }

private:
  Descriptor rules;
  bool hasNetwork = false;
};

/// For a child that is about to run its program. False, with errno set, if it fails.
bool enterConfinement(int ruleset);

} // namespace yf
