// Fills the Computed parts of a candidate, such as the one in "leaf($1 * 60 + $3)".
#pragma once

#include "search/Tools.h"

namespace yf::search {

/// `terms[hole]` has a blank for each. The cases come with the one that must be met first. Returns
/// the likeliest code and then its runners-up, or nothing if this stage of the search finds none.
Terms solveNumbers(SearchTools &tools, unsigned hole, const Completion &terms,
                   const judge::Cases &cases, unsigned stage);

} // namespace yf::search
