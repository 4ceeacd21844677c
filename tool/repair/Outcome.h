// Puts the outcome of a repair into words: each fix, each rival, or why there is none.
#pragma once

#include "repair/Repair.h"
#include "repair/Suspects.h"

namespace yf::repair {

/// Without the examples that it fixes.
Fix describeEdit(const Sketch &sketch, unsigned hole, const Term &term);
/// The same for edits that lie within a range of the text.
Fix fixOf(const Grammar &grammar, Range range, std::string rule, std::vector<Edit> edits);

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
