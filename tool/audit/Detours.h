// A chain of edits may end in code that reaches a plain value by a detour.
#pragma once

#include "search/CodeSpace.h"

namespace yf::audit {

/// The block with $1 for each field of $$ that still holds Bison's copy of it. Null if it reads
/// none.
TreePtr withoutDetours(search::HoleSpace &space, const TreePtr &answer);

} // namespace yf::audit
