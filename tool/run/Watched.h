// Finds the arithmetic and the conditions of the actions that are safe to watch.
#pragma once

#include "run/Program.h"

namespace yf::run {

struct WatchedLeaf {
  Range range;
  bool isTruth = false;  ///< A pointer, of which only the truth is an input.
  bool promotes = false; ///< Its copy must have the promoted type, as it may be a bit-field.
};

struct WatchedSite {
  WatchedExpression expression;
  std::vector<WatchedLeaf> leaves; ///< One for each input, in the order of evaluation.
  /// For `a += b`, the operator and the range of b. The last leaf is a.
  std::string compoundOperator;
  Range compoundSource;
  /// The compiler may evaluate the leaves in an order that is not the text's, and it would show.
  bool dependsOnOrder = false;
};

std::vector<WatchedSite> findWatchedSites(const Sketch &sketch);

} // namespace yf::run
