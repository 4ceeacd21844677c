// The enumerator's search for slots that depend on one another. It gives a term to one slot after
// another, first to those for which the examples by then come down to points, and allows ever more
// unlikely terms until the examples are met.
#pragma once

#include "numbers/Effort.h"
#include "numbers/Model.h"

namespace yf::numbers {

/// A rival may be this much less plausible, hints aside.
constexpr unsigned rivalMargin = 4;

struct Assignment {
  RankedTerms chosen; ///< For each slot; without a term outside the component.
  unsigned rank = 0;
  unsigned plainRank = 0;
};

struct ComponentResult {
  std::vector<Assignment> found; ///< Best first.
  unsigned searchedCost = 0;
};

/// `terms` are those of the slots outside the component, and `needs` what they leave open.
ComponentResult searchComponent(const Job &job, const Unknowns &unknowns, const Models &models,
                                ModelSettings &settings, const Effort &effort,
                                const SlotSet &component, const Terms &terms, const Needs &needs);

} // namespace yf::numbers
