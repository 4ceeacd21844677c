// Fits a term to the place of its hole: conversions, parentheses and the project's spellings.
#pragma once

#include "analysis/Sketch.h"
#include "code/Print.h"

namespace yf::rewrite {

/// From an action's Block down to a node.
using Path = std::vector<const analysis::Syntax *>;

/// Which child of its parent the node at this depth is.
size_t positionAt(const Path &path, size_t depth);

/// How tightly the node binds as the user wrote it.
Precedence precedenceOf(const analysis::Syntax &node);

/// Prints the term for this use of its hole, given the code of each argument.
Code printAtUse(const Sketch &sketch, unsigned use, const TermPtr &term,
                const std::vector<Code> &arguments, const std::string &target = "$$");
/// How the project lays out code, with the code of each of the hole's inputs.
PrintStyle styleFor(const Sketch &sketch, const Hole &hole, const std::vector<Code> &arguments);

/// The term, with a conversion made explicit if the context at the end of the path would not
/// bring it to the hole's type.
TermPtr convertForContext(const Sketch &sketch, const Path &path, const TermPtr &term);

/// The code as it must be written at the end of the path.
std::string fitToContext(const Sketch &sketch, const Path &path, const Code &code);

} // namespace yf::rewrite
