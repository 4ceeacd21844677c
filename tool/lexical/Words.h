// Text as the words that C would see in it. Good enough for a lexer's source, and for guessing
// where the tokens of an example lie.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace yf::lexical {

/// Names, numbers, quoted literals and single signs, as views into the text. Skips C's comments.
std::vector<std::string_view> wordsOf(std::string_view text);

bool isQuoted(std::string_view word);
/// What a quoted literal holds.
std::string unquote(std::string_view word);
/// Takes the escape sequence that follows a backslash off the front of the text.
char takeEscape(std::string_view &text);
/// Decimal digits, perhaps with a point.
bool isDecimal(std::string_view word);

} // namespace yf::lexical
