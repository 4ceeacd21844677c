// The last word on a result: stock Bison builds it, with nothing of ours, and it runs every
// example.
#pragma once

#include "builder/Builder.h"

namespace yf {

struct Verdict {
  Diagnostics failures; ///< An error for each of the first few examples that fail.
  size_t failureCount = 0;
  const Example *usedSlack = nullptr; ///< The first whose number is only the printed one rounded.
};

Verdict verify(Job &job, Builder &builder, const std::string &grammarText,
               const std::vector<Example> &examples, bool exact);

} // namespace yf
