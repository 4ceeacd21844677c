// The enumerator's search for several slots at once. It splits them into components that do not
// depend on one another, and keeps the rivals of each.
#pragma once

#include "numbers/Effort.h"
#include "numbers/Model.h"

namespace yf::numbers {

struct JointResult {
  Terms best; ///< For each slot; empty if nothing was found.
  /// Other terms that meet the examples and are nearly as plausible.
  std::vector<Terms> runnersUp;
  unsigned searchedCost = 0; ///< How far a fruitless search got.
};

JointResult searchJointly(const Job &job, const Unknowns &unknowns, const Models &models,
                          ModelSettings &settings, const Effort &effort);

} // namespace yf::numbers
