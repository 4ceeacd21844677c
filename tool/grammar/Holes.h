// Finds the holes in a piece of code.
#pragma once

#include "grammar/Code.h"
#include "grammar/Grammar.h"

namespace yf {

struct WrittenHole {
  HoleUse use;
  bool hasList = false;
};

/// Outer before inner. A nameless one has an empty name. Throws for one that is malformed.
std::vector<WrittenHole> findHoles(const SourcePtr &file, const std::vector<CodeToken> &tokens);

} // namespace yf
