// The share of a job's time that a check on generated inputs may take.
#pragma once

#include "support/Job.h"

namespace yf::inputs {

/// The work is cut short after so long.
bool finishesWithin(Job &job, double seconds, const std::function<void()> &work);
/// The work is cut short if it outlasts its share or the job's time.
bool finishesInShare(Job &job, const std::function<void()> &work);

/// Runs the check as the phase "rivals". If it outlasts its share or the job's time, it is cut
/// short, and the job goes on. That draws a warning, or only a note if the answer `isDoubted`
/// already.
void checkWithinBudget(Job &job, bool isDoubted, const std::function<void()> &check);

} // namespace yf::inputs
