// The last word on a result: stock Bison builds it, with nothing of ours, and it runs every
// example.
#pragma once

#include "build/Builder.h"

namespace yf::driver {

struct Verdict {
  Diagnostics failures; ///< An error for each of the first few examples that fail, then notes.
  size_t failureCount = 0;
  bool isOnlyPresentation = false;    ///< All that fail would pass with --verbatim.
  const Example *usedSlack = nullptr; ///< The first whose number is only the printed one rounded.
};

/// `root` is for trying failed examples verbatim.
Verdict verify(Job &job, build::Builder &builder, const std::string &grammarText,
               const std::vector<Example> &examples, bool exact, const std::string &root);

} // namespace yf::driver
