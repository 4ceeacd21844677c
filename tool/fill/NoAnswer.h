// Why there is no answer, said at the user's own lines.
#pragma once

#include "fill/GroupSearch.h"

namespace yf::fill {

/// "??a, ??b and ??c".
std::string listHoles(const Sketch &sketch, const judge::HoleSet &holes);

/// Throws if the parser rejects an example that should parse.
void rejectUnparsed(const judge::SearchContext &context, const judge::Case &subject,
                    bool isLastResort);
/// Throws if a second run of the example prints something else.
void rejectUnrepeatable(judge::SearchContext &context, const judge::Case &subject);
/// Throws if two examples have one input and different outputs.
void rejectDuplicates(const judge::Cases &cases, bool exact);
/// Throws if two examples want different results from a hole on the same arguments. A hole that may
/// call the user's code could give them, so it counts only as a last resort.
void rejectContradictions(search::SearchTools &tools, const judge::Cases &cases, bool isLastResort);

/// For a failing example that reaches no hole.
Failure explainUntouched(judge::SearchContext &context, const judge::Case &subject);
Failure explainNoAnswer(search::SearchTools &tools, GroupSearch &search, const Completion &current);
void explainTimeOut(search::SearchTools &tools, GroupSearch &search, Failure &failure);

} // namespace yf::fill
