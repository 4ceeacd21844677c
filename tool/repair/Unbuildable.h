// A grammar that Bison or the compiler refuses, for its stale references or for want of a type.
#pragma once

#include "repair/Repair.h"

namespace yf::repair {

/// Gives a text that builds, or throws that failure with notes.
Repair mendUnbuildable(Job &job, build::Builder &builder, const std::vector<Example> &examples,
                       const RepairOptions &options, Failure failure);

} // namespace yf::repair
