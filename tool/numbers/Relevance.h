// Whether a term's value depends on an input that it reads. "a - b + b" reads b in vain anywhere,
// and "a * b" reads a in vain where b is 0.
#pragma once

#include "numbers/Target.h"

namespace yf::numbers {

/// Whether another value of the input, which is an Input term, changes the result at some point.
bool mattersAt(const Term &term, const Term &input, const Points &points);

/// Whether the term reads an input that matters neither at the points nor far from them.
bool hasCancellingInput(const Term &term, const Points &points);

} // namespace yf::numbers
