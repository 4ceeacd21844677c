// What one search for a group of holes is given, and what it finds.
#pragma once

#include "judge/Case.h"

namespace yf::judge {

struct Group {
  HoleSet holes;
  Cases cases;       ///< Those that reach the holes, easiest first.
  Completion frozen; ///< With no term for the group's holes.
  Cases active;      ///< The few that steer the search. The rest only confirm.

  /// Short terms met the first few cases but failed another, so a frozen term may be at fault.
  bool isRefuted = false;

  /// The first case that the completion fails. Cases that turn out to reach a hole with no term
  /// leave the group.
  Case *findFailure(SearchContext &context, const Completion &completion);
  /// Makes a case steer the search. False if it does already.
  bool activate(Case *subject);
};

struct Finding {
  Completion terms;
  Engine engine = Engine::Enum;
  /// Nearly as plausible, and not known to fail.
  std::vector<Completion> runnersUp;
};

} // namespace yf::judge
