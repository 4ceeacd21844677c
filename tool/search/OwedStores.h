// Stores that belong in a filled action whether or not an example shows them: that of a listed
// argument which goes unused, and those that clear what malloc has left unset.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// The answer of a statement hole with such stores, likeliest first.
Trees withOwedStores(HoleSpace &space, const TreePtr &answer);

/// Whether the part is such a store, and the variation lacks it.
bool dropsOwedStore(const components::Site &site, const Tree &answer, const Tree &part,
                    const Tree &variation);

} // namespace yf::search
