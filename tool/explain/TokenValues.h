// Tokens whose values are wrong before any action has them.
#pragma once

#include "explain/ParsedExamples.h"

namespace yf::explain {

/// A value that the lexer never sets, a number that is not the one in the text, or a text that the
/// lexer overwrites while it is still needed.
std::optional<Cause> findWrongValue(ParsedExamples &parsed);

} // namespace yf::explain
