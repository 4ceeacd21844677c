// A long formula may only be there to fit a typo in one example.
#pragma once

#include "search/Tools.h"

namespace yf::fill {

/// Short arithmetic that meets all the examples but one, for a hole whose formula is long and has
/// few.
std::optional<search::Dissent>
findShorterFormula(search::SearchTools &tools, const judge::Cases &cases, const Completion &answer);

} // namespace yf::fill
