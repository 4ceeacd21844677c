// Statements that belong in a filled action whether or not an example shows them: the store of a
// listed argument that goes unused, those that clear what malloc has left unset, a usual free,
// and the step back of a depth.
#pragma once

#include "search/CodeSpace.h"

namespace yf::audit {

/// The answer of a statement hole with such statements, likeliest first.
Trees withOwedStatements(search::HoleSpace &space, const TreePtr &answer);

/// Whether the part is such a store or step, and the variation lacks it.
bool dropsOwedStatement(search::HoleSpace &space, const Tree &answer, const Tree &part,
                        const TreePtr &variation);

} // namespace yf::audit
