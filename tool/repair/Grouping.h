// How the parser groups operators in the examples. If the failing ones all have a grouping that no
// passing one has, the fault may lie in precedence or in the rules, and not in an action.
#pragma once

#include "judge/Case.h"

namespace yf::repair {

/// Two operators with an operand between them, and which of them got it.
struct Nesting {
  int leftRule = 0, rightRule = 0;
  bool goesLeft = false;
  /// Which tokens the left operator's phrase starts at, the operand spans, and the right one ends
  /// at.
  size_t begin = 0, operandBegin = 0, operandEnd = 0, end = 0;

  auto key() const { return std::tuple(leftRule, rightRule, goesLeft); }
};

/// From the trace of a run that parsed.
std::vector<Nesting> findNestings(const Grammar &grammar, const std::vector<int> &reductions);
/// Whether the rules allow both groupings, so that precedence decides.
bool isAmbiguous(const Grammar &grammar, const Nesting &nesting);

class GroupingEvidence {
public:
  GroupingEvidence(const Grammar &grammar, const judge::Cases &failing,
                   const judge::Cases &passing);

  /// Each failing example has a grouping that no passing one has.
  bool isPossible = true;
  /// Also, no action is reduced by all the failing examples and by no other.
  bool isLikely = true;
  std::vector<std::vector<Nesting>> inFailing, inPassing;

  /// Notes that show a failing example as it is grouped, and as it might be.
  Diagnostics describe() const;

private:
  const Nesting *firstUnseen(const std::vector<Nesting> &nestings) const;

  const Grammar &grammar;
  const judge::Cases failing;
  std::set<std::tuple<int, int, bool>> seen;
};

} // namespace yf::repair
