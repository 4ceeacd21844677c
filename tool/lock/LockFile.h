// A lock is the completed grammar of an earlier run, and nothing more.
#pragma once

#include "grammar/Outline.h"
#include "support/Job.h"

namespace yf::lock {

/// A grammar as our own scanner sees it, which needs no run of Bison.
struct Outlined {
  explicit Outlined(SourcePtr file, bool isTemplate = false);

  SourcePtr file;
  Outline outline;
};

/// Throws a located error if the lock has merge markers or holes, if Bison is asked and refuses it,
/// or if it is of some other grammar.
void checkLock(Job &job, const Outlined &lock, const Outlined &grammar, bool asksBison);

} // namespace yf::lock
