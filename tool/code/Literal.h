// Constants as C source text.
#pragma once

#include "code/Value.h"

namespace yf {

/// A string literal that holds exactly these bytes, and no trigraph.
std::string stringLiteral(std::string_view text);
/// The text as a printf format that prints just it.
std::string escapeForFormat(std::string_view text);
std::string characterLiteral(char character);
/// A literal of the promoted type: "2", "2UL", "2.0", "-0.5f".
std::string numberLiteral(Word word, const Type *type, bool prefersHex = false);

} // namespace yf
