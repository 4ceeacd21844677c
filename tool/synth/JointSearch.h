// The enumerator's search for several slots at once. It gives a term to one slot after another,
// first to those for which the examples by then come down to points, and allows ever more unlikely
// terms until the examples are met.
#pragma once

#include "synth/Effort.h"
#include "synth/Model.h"

namespace yf {

struct JointResult {
  Terms best; ///< For each slot; empty if nothing was found.
  /// Other terms that meet the examples and are nearly as plausible.
  std::vector<Terms> runnersUp;
  unsigned searchedCost = 0; ///< How far a fruitless search got.
};

JointResult searchJointly(const Job &job, const Unknowns &unknowns,
                          const std::vector<Model *> &models, ModelSettings &settings,
                          const Effort &effort);

} // namespace yf
