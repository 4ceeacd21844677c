// Constants of one value behave alike, so only their names can say which is meant.
#pragma once

#include "search/CodeSpace.h"

namespace yf::audit {

/// The answer with each new constant under the name that best suits its rule and its call. Null if
/// each has that name already.
TreePtr withBestNames(search::HoleSpace &space, const TreePtr &answer);

} // namespace yf::audit
