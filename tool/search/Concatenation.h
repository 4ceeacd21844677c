// Joined strings, read off the expected output: a marker shows where the hole's text is printed,
// and what should stand there is split into the hole's inputs and literals.
#pragma once

#include "judge/Case.h"

namespace yf {

/// Likeliest first; none unless the hole is a string that some example calls once. C strings are
/// joined by each function that takes and returns only strings.
Terms guessConcatenations(SearchContext &context, unsigned hole, const Cases &cases,
                          const Completion &frozen);

} // namespace yf
