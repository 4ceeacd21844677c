// Which of a hole's inputs a numeric term is likely to read.
#pragma once

#include "judge/Case.h"

namespace yf::numbers {

/// The cost of reading each input of the hole; 0 for one that is no number or tells nothing.
std::vector<unsigned> inputCosts(const Sketch &sketch, unsigned hole, const judge::Cases &cases);

} // namespace yf::numbers
