// Joins what Bison reports with what our scanner found.
#pragma once

#include "grammar/Outline.h"

namespace yf {

/// Given a grammar with Bison's symbols and rules, adds their places, actions and holes.
void joinOutline(Grammar &grammar, const Outline &outline);

} // namespace yf
