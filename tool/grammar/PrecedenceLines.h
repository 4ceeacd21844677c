// Where the declarations of precedence stand.
#pragma once

#include "grammar/Grammar.h"

namespace yf {

/// Each %left, %right, %nonassoc or %precedence with its tokens, from the lowest level up.
std::vector<Range> findPrecedenceLines(const Grammar &grammar);

} // namespace yf
