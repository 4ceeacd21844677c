// How the parser groups operators in the examples. If the failing ones all have a grouping that no
// passing one has, the fault may lie in precedence or in the rules, and not in an action.
#pragma once

#include "explain/ParsedExamples.h"
#include "inputs/Phrase.h"

namespace yf::repair {

/// Two operators with an operand between them. The inner one has got it.
struct Nesting {
  const inputs::Phrase *outer = nullptr, *inner = nullptr;
  bool goesLeft = false;

  auto key() const { return std::tuple(outer->rule, inner->rule, goesLeft); }
};

std::vector<Nesting> findNestings(const std::vector<inputs::Phrase> &forest);

struct GroupingEvidence {
  /// Each failing example has a grouping that no passing one has.
  bool isPossible = false;
  /// Also, no rule is reduced by all the failing examples and by no other.
  bool isLikely = false;
};

GroupingEvidence weighGrouping(const explain::ParsedExamples &parsed);
/// Where that is possible, a note that shows a failing example as it is grouped, and as it might
/// be.
Diagnostic describeGrouping(explain::ParsedExamples &parsed);

} // namespace yf::repair
