// Finds out what the names given with --use stand for.
#pragma once

#include "analysis/Pass.h"

namespace yf::analysis {

/// Asks what each name is. Throws a Failure for text that is not a name.
void planRequests(ProbePlan &plan, const std::vector<std::string> &names);

/// Calls to try of the requested macros and templates that no action uses, since only a call shows
/// what they take.
Queries trialCalls(Pass &pass, const std::vector<std::string> &names);

/// Adds the requested functions to the sketch and returns the requested constants. Variables have
/// become parameters already. Throws a Failure for a name that is none of these.
Terms resolveRequests(Pass &pass, const std::vector<std::string> &names, const Queries &trials);

} // namespace yf::analysis
