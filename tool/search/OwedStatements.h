// Statements that belong in a filled action whether or not an example shows them: the store of a
// listed argument that goes unused, those that clear what malloc has left unset, and a usual free.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// The answer of a statement hole with such statements, likeliest first.
Trees withOwedStatements(HoleSpace &space, const TreePtr &answer);

/// Whether the part is such a store, and the variation lacks it.
bool dropsOwedStore(const components::Site &site, const Tree &answer, const Tree &part,
                    const Tree &variation);

} // namespace yf::search
