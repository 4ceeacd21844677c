// Whether examples fail only by the way that we hand their files to the program.
#pragma once

#include "spec/Example.h"

namespace yf::explain {

struct VerbatimHint {
  size_t passing = 0;
  Diagnostic advice; ///< A note that names --verbatim, if any pass with it.
};

VerbatimHint tryVerbatim(Job &job, const std::vector<const Example *> &failing,
                         const std::string &root,
                         const std::function<bool(const Example &)> &passes);

} // namespace yf::explain
