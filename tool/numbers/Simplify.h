// A solved constant is just one of the values that meet the examples, and a schema may have parts
// that the answer does not need.
#pragma once

#include "code/Term.h"

#include <functional>

namespace yf::numbers {

using TermTest = std::function<bool(const TermPtr &)>;

/// The term with as few parts and as round constants as `meets` lets it have.
TermPtr simplify(TermPtr term, const TermTest &meets);

/// The term with one free integer constant made one more or one less, where `meets` allows that.
Terms neighboursOf(const TermPtr &term, const TermTest &meets);

} // namespace yf::numbers
