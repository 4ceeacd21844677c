// A constraint is a truth value over Unknown terms, each a call of the slot of that number. Its
// parts are shared, so it is walked with a memo and never as a tree.
#pragma once

#include "numbers/Model.h"

namespace yf::numbers {

/// Holds if the slot meets the point.
TermPtr meets(const Unknowns &unknowns, unsigned slot, const Point &point);

/// What stands for a call of the slot on these arguments; null if nothing can.
using CallReplacer = llvm::function_ref<TermPtr(unsigned slot, const Terms &arguments)>;

/// The constraints with each call replaced and all that is then known worked out. Leaves out those
/// that hold a null replacement, or libm on an unknown number.
Terms replaceCalls(const Terms &constraints, const CallReplacer &replace);

/// Holds unless the slots answer as `terms` do at each of the calls.
TermPtr differsSomewhere(const Unknowns &unknowns, const Terms &terms,
                         const std::vector<run::RecordedCall> &calls);

} // namespace yf::numbers
