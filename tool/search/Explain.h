// Why there is no answer, said at the user's own lines.
#pragma once

#include "search/GroupSearch.h"

namespace yf::search {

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
void rejectContradictions(SearchTools &tools, const judge::Cases &cases, bool isLastResort);

/// For a failing example that reaches no hole.
Failure explainUntouched(judge::SearchContext &context, const judge::Case &subject);
Failure explainNoAnswer(SearchTools &tools, GroupSearch &search, const Completion &current);
void explainTimeOut(SearchTools &tools, GroupSearch &search, Failure &failure);

/// Notes on the attempt that came closest: its code, how many of the cases it meets, and how it
/// fails one. It works after the time is up.
Diagnostics describeClosest(SearchTools &tools, Search &search, const judge::Cases &cases);

} // namespace yf::search
