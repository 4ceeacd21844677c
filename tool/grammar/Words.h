// Text as the words that C would see in it. Good enough for a lexer's source, and for guessing
// where the tokens of an example lie.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace yf {

/// Names, numbers, quoted literals and single signs, as views into the text. Skips C's comments.
std::vector<std::string_view> splitIntoWords(std::string_view text);

bool isQuoted(std::string_view word);
/// Decimal digits, perhaps with a point.
bool isDecimal(std::string_view word);

} // namespace yf
