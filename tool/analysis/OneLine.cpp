#include "analysis/OneLine.h"

#include "grammar/Code.h"

namespace yf::analysis {

std::string onOneLine(std::string_view code) {
  const std::string joined = replaceAll(replaceAll(code, "\\\n", ""), "\\\r\n", "");
  std::string line;
  for (std::string_view rest = joined; !rest.empty();) {
    const std::string_view start = rest.substr(0, 2);
    size_t length = 1;
    if (start == "//" || start == "/*") {
      const size_t end = start == "//" ? rest.find('\n') : rest.find("*/", 2);
      length = end == std::string_view::npos ? rest.size() : end + (start == "//" ? 1 : 2);
      line += ' ';
    } else if (rest[0] == '\n' || rest[0] == '\r') {
      line += ' ';
    } else {
      length = rest[0] == '"' || rest[0] == '\'' ? skipQuoted(rest, 0) : 1;
      line += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return line;
}

std::string singleSpaced(std::string_view code) {
  std::string text;
  while (!code.empty()) {
    const size_t length = code[0] == '"' || code[0] == '\'' ? skipQuoted(code, 0) : 1;
    if (!isBlank(code[0]))
      text += code.substr(0, length);
    else if (!endsWith(text, " "))
      text += ' ';
    code.remove_prefix(length);
  }
  return text;
}

std::vector<std::string_view> codeWords(std::string_view code) {
  std::vector<std::string_view> words;
  for (size_t at = 0; at < code.size();) {
    const BracedCode part = scanBracedCode(code, at);
    for (const CodeToken &token : part.tokens)
      words.push_back(token.text);
    at = std::max(part.end, at + 1);
  }
  return words;
}

} // namespace yf::analysis
