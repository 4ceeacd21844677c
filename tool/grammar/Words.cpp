#include "grammar/Words.h"

#include "support/Text.h"

#include <algorithm>

namespace yf {
namespace {

/// Zero for a quote that its line does not close.
size_t literalLength(std::string_view text) {
  for (size_t end = 1; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] == text[0])
      return end + 1;
    end += text[end] == '\\';
  }
  return 0;
}

size_t wordLength(std::string_view text) {
  if (text[0] == '"' || text[0] == '\'')
    return std::max<size_t>(literalLength(text), 1);
  size_t end = 0;
  while (end < text.size() &&
         (isLetterOrDigit(text[end]) || (isDigit(text[0]) && text[end] == '.' &&
                                         end + 1 < text.size() && isDigit(text[end + 1]))))
    ++end;
  return std::max({end, utf8Length(text), size_t(1)});
}

} // namespace

std::vector<std::string_view> splitIntoWords(std::string_view text) {
  std::vector<std::string_view> words;
  while (!(text = trimStart(text)).empty()) {
    // In a Flex pattern such as [-+/*], no comment starts.
    const bool isInClass = !words.empty() && words.back().end() == text.begin() &&
                           contains("[+-\\^", words.back().back());
    const size_t commentEnd =
        startsWith(text, "/*") && !isInClass ? text.find("*/", 2) : std::string_view::npos;
    if (commentEnd != std::string_view::npos) {
      text.remove_prefix(commentEnd + 2);
    } else if (startsWith(text, "//")) {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else {
      words.push_back(text.substr(0, wordLength(text)));
      text.remove_prefix(words.back().size());
    }
  }
  return words;
}

bool isQuoted(std::string_view word) {
  return word.size() > 1 && (word[0] == '"' || word[0] == '\'');
}

bool isDecimal(std::string_view word) {
  return !word.empty() && isDigit(word[0]) &&
         word.find_first_not_of("0123456789.") == std::string_view::npos;
}

} // namespace yf
