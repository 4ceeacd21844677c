// Spellings of one action that no test could tell apart.
#pragma once

#include "components/Site.h"

namespace yf::search {

/// The same for trees at the site that differ only in casts, in the name of a constant, in the
/// order of statements or of operands that commute, in the way a condition is put, in a pointer's
/// two names after "$$ = $1", or in what they free.
uint64_t meaningOf(const Sketch &sketch, const components::Site &site, const Tree &tree);

} // namespace yf::search
