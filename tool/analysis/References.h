// How an action refers to the symbols of its rule.
#pragma once

#include "grammar/Grammar.h"

namespace yf::analysis {

/// "$left" where the rule has "expr[left]" at that position and the name is clear, or else "$1".
std::string spellReference(const Grammar &grammar, int rule, int position);

/// The same for one of the arguments of a hole that lists none.
std::string spellImplicitArgument(const Grammar &grammar, unsigned use, size_t argument);

} // namespace yf::analysis
