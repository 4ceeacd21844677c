// Constants of one value behave alike, so only their names can say which is meant.
#pragma once

#include "search/CodeSpace.h"

namespace yf::search {

/// The answer with each new constant under the name that best suits its rule and its call. Null if
/// each has that name already.
TreePtr withBestNames(HoleSpace &space, const TreePtr &answer);

} // namespace yf::search
