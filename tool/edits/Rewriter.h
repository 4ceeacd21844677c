// Matches patterns against code, and instantiates them with what is at hand.
#pragma once

#include "edits/Pattern.h"
#include "prior/Prior.h"

namespace yf::edits {

struct Rewrite {
  TreePtr tree; ///< All of the code.
  const Pattern *pattern = nullptr;
  float cost = 0; ///< In nats: the pattern's, and that of this choice among its results.
};

/// Every single edit of the code, which stands at the path of the prior's site and may hold earlier
/// edits. They are in the order of the patterns, and each pattern gives a tree once.
std::vector<Rewrite> findRewrites(prior::Prior &prior, const TreePtr &code,
                                  const PatternSet &set = PatternSet::stock());

} // namespace yf::edits
