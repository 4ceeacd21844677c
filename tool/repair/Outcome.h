// Puts the outcome of a repair into words: each fix, each rival, or why there is none.
#pragma once

#include "repair/Repair.h"
#include "repair/Spectrum.h"
#include "rules/Samples.h"

namespace yf::repair {

/// Without the examples that it fixes.
Fix describeEdit(const Sketch &sketch, unsigned hole, const Term &term);
/// One for each rule or run of declarations that it changes, likewise.
std::vector<Fix> describeProposal(const Grammar &grammar, const rules::Proposal &proposal);
/// Notes that show the fixes as edits that have not been made.
Diagnostics proposeFixes(const std::vector<Fix> &fixes, const std::string &message);

/// A warning at the first edit of `best` that the rival lacks. With no witness, it says only that
/// the rival passes too.
Diagnostic rivalWarning(const Sketch &sketch, const Completion &best, const Completion &rival,
                        const std::optional<inputs::Witness> &witness);
/// A note at each action that no example reaches and that has the code which this edit changes.
void pointToTwins(const Sketch &sketch, const judge::Cases &cases, unsigned hole, const Term &term,
                  Diagnostics &notes);

Diagnostics describeSuspects(const Sketch &sketch, const std::vector<Suspect> &suspects);
/// A note, if the runs show that no action is to blame for this example.
Diagnostics describeOutsideCause(judge::Judge &judge, const judge::Case &subject);

} // namespace yf::repair
