// The words, signs and numbers that set the failing examples apart from the others.
#pragma once

#include "judge/Judge.h"
#include "prior/Decision.h"

namespace yf::search {

/// `cases` are all the examples, and `failing` those that the terms fail.
prior::Evidence gatherEvidence(judge::Judge &judge, const judge::Cases &cases,
                               const judge::Cases &failing, const Completion &terms);
/// The first few lines that the case's trace printed, and that its example lacks.
std::vector<std::string> wrongLinesOf(const judge::Case &subject);
/// The action's strings whose own characters all stand in one of those lines.
std::vector<const Tree *> textsInWrongLines(const Tree &action,
                                            const std::vector<std::string> &lines);
void noteChangedVariables(const Tree &action, prior::Evidence &evidence);

} // namespace yf::search
