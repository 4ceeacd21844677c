// Why there is no answer, said at the user's own lines.
#pragma once

#include "search/GroupSearch.h"

namespace yf {

/// "??a, ??b and ??c".
std::string listHoles(const Sketch &sketch, const HoleSet &holes);

/// Throws if the parser rejects an example that should parse.
void rejectUnparsed(const SearchContext &context, const Case &subject, bool isLastResort);
/// Throws if a second run of the example prints something else.
void rejectUnrepeatable(SearchContext &context, const Case &subject);
/// Throws if two examples have one input and different outputs.
void rejectDuplicates(const Cases &cases, bool exact);
/// Throws if two examples want different results from a hole on the same arguments. A hole that may
/// call the user's code could give them, so it counts only as a last resort.
void rejectContradictions(SearchTools &tools, const Cases &cases, bool isLastResort);

/// For a failing example that reaches no hole.
Failure explainUntouched(SearchContext &context, const Case &subject);
Failure explainNoAnswer(SearchTools &tools, GroupSearch &search, const Completion &current);
void explainTimeOut(SearchTools &tools, GroupSearch &search, Failure &failure);

/// Notes on the attempt that came closest: its code, how many of the cases it meets, and how it
/// fails one. It works after the time is up.
Diagnostics describeClosest(SearchTools &tools, CodeSearch &search, const Cases &cases);

} // namespace yf
