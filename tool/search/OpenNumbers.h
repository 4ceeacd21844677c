// Fills the Computed parts of a candidate, such as the one in "leaf($1 * 60 + $3)".
#pragma once

#include "search/Tools.h"

namespace yf::search {

/// `terms[hole]` has a blank for each. The cases come with the one that must be met first. Null if
/// the numeric search finds nothing at this stage.
TermPtr solveNumbers(SearchTools &tools, unsigned hole, const Completion &terms,
                     const judge::Cases &cases, unsigned stage);

} // namespace yf::search
