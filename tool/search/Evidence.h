// The words, signs and numbers that set the failing examples apart from the others.
#pragma once

#include "judge/Judge.h"
#include "prior/Decision.h"

namespace yf {

/// `cases` are all the examples, and `failing` those that the terms fail.
prior::Evidence gatherEvidence(Judge &judge, const Cases &cases, const Cases &failing,
                               const Completion &terms);
void noteChangedVariables(const Tree &action, prior::Evidence &evidence);

} // namespace yf
