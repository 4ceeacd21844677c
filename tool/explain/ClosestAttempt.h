// How far a search that failed has got.
#pragma once

#include "search/Search.h"

namespace yf::explain {

/// Notes on the attempt that came closest: its code, how many of the cases it meets, and how it
/// fails one. It works after the time is up.
Diagnostics describeClosest(search::SearchTools &tools, search::Search &search,
                            const judge::Cases &cases);

} // namespace yf::explain
