// Writes terms into a grammar, in the place of its holes.
#pragma once

#include "analysis/Sketch.h"

namespace yf::rewrite {

/// A term for each of Sketch::holes; null where there is none yet.
using Completion = Terms;

/// The edits that fill each hole that has a term. Lines without a hole keep their bytes. An
/// optional hole that needs no action leaves no trace.
std::vector<Edit> fillEdits(const Sketch &sketch, const Completion &completion);

/// Whether the hole is optional, and the code does just what its rule does with no action.
bool isBisonsDefault(const Sketch &sketch, const Hole &hole, const Term &term);
bool isBisonsDefault(const Sketch &sketch, const Hole &hole, const TreePtr &tree);

/// The term in the argument spellings of the hole's first use, for messages and reports.
std::string describeTerm(const Sketch &sketch, const Hole &hole, const Term &term);
/// The same, but only the statements that differ from `before` if the code is long.
std::string describeChange(const Sketch &sketch, const Hole &hole, const TreePtr &before,
                           const Term &after);

/// A note for each argument with a %destructor that its hole's term drops.
Diagnostics droppedArgumentNotes(const Sketch &sketch, const Completion &completion);

} // namespace yf::rewrite

namespace yf {

using rewrite::Completion;

} // namespace yf
