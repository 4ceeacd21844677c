// Pieces of C as text.
#pragma once

#include <string>
#include <vector>

namespace yf::analysis {

/// The code on one line, without its comments.
std::string onOneLine(std::string_view code);
/// The code with one blank for each run of them outside literals.
std::string singleSpaced(std::string_view code);
/// Its tokens, without comments. A sign is one character.
std::vector<std::string_view> codeWords(std::string_view code);

} // namespace yf::analysis
