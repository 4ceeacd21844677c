// The share of a job's time that the check for rivals may take.
#pragma once

#include "support/Job.h"

namespace yf::rivals {

/// Runs the check as the phase "rivals". If it outlasts its share or the job's time, it is cut
/// short with a warning, and the job goes on.
void checkWithinBudget(Job &job, const std::function<void()> &check);

} // namespace yf::rivals
