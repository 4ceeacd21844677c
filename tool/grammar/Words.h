// Text as the words that C would see in it. Unlike the scanner of actions it takes any text,
// such as a Flex file or an example, in which a quote need not be closed.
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
