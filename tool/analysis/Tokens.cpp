#include "analysis/Tokens.h"

namespace yf::analysis {

size_t Tokens::indexAt(size_t offset) const {
  return llvm::partition_point(tokens, [&](Range token) { return token.begin < offset; }) -
         tokens.begin();
}

std::string_view Tokens::word(size_t index) const {
  return index < tokens.size() ? unit->text(tokens[index]) : std::string_view();
}

Range Tokens::trim(Range range) const {
  const size_t first = indexAt(range.begin), end = indexAt(range.end);
  return first < end ? Range{tokens[first].begin, tokens[end - 1].end}
                     : Range{range.begin, range.begin};
}

std::string Tokens::join(Range range) const {
  std::string text;
  for (size_t i = indexAt(range.begin), end = indexAt(range.end); i < end; ++i) {
    if (!text.empty() && tokens[i - 1].end != tokens[i].begin)
      text += ' ';
    text += word(i);
  }
  return text;
}

std::optional<Range> Tokens::insideLastBrackets(Range range) const {
  const size_t first = indexAt(range.begin), last = indexAt(range.end) - 1;
  const std::string_view close = word(last), open = close == ")" ? "(" : "{";
  if (close != ")" && close != "}")
    return std::nullopt;
  int depth = 0;
  for (size_t i = last + 1; i-- > first;) {
    depth += int(word(i) == close) - int(word(i) == open);
    if (depth == 0)
      return Range{tokens[i].end, tokens[last].begin};
  }
  return std::nullopt;
}

std::optional<Range> Tokens::insideParentheses(size_t index) const {
  if (word(index) != "(")
    return std::nullopt;
  int depth = 0;
  for (size_t i = index; i < tokens.size(); ++i) {
    depth += int(word(i) == "(") - int(word(i) == ")");
    if (depth == 0)
      return Range{tokens[index].end, tokens[i].begin};
  }
  return std::nullopt;
}

std::vector<Range> Tokens::splitAtCommas(Range range) const {
  std::vector<Range> parts;
  const size_t first = indexAt(range.begin), end = indexAt(range.end);
  size_t begin = range.begin;
  int depth = 0;
  for (size_t i = first; i < end; ++i) {
    depth += int(word(i) == "(") - int(word(i) == ")");
    if (depth == 0 && word(i) == ",") {
      parts.push_back(trim({begin, tokens[i].begin}));
      begin = tokens[i].end;
    }
  }
  if (first < end)
    parts.push_back(trim({begin, range.end}));
  return parts;
}

} // namespace yf::analysis
