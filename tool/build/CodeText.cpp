#include "build/CodeText.h"

#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <algorithm>

namespace yf::build {
namespace {

using llvm::StringRef;
constexpr size_t none = std::string::npos;

bool isWordCharacter(char c) { return llvm::isAlnum(c) || c == '_'; }

/// Past the closing quote; none if the line ends first, as it may in a Flex pattern.
size_t literalEnd(StringRef text, size_t begin) {
  for (size_t i = begin + 1; i < text.size() && text[i] != '\n'; ++i) {
    if (text[i] == text[begin])
      return i + 1;
    if (text[i] == '\\')
      ++i;
  }
  return none;
}

size_t commentEnd(StringRef text, size_t begin) {
  const StringRef rest = text.substr(begin);
  if (startsWith(rest, "//"))
    return std::min(text.find('\n', begin), text.size());
  const bool isInFlexPattern = begin > 0 && StringRef("[+-\\^").contains(text[begin - 1]);
  if (!startsWith(rest, "/*") || isInFlexPattern)
    return none;
  const size_t close = text.find("*/", begin + 2);
  return close == none ? none : close + 2;
}

/// Whether a body follows the parameter list with which the text starts.
bool startsDefinition(StringRef text) {
  if (!startsWith(text, "("))
    return false;
  size_t end = 0;
  for (int depth = 0; end < text.size() && (end == 0 || depth > 0); ++end)
    depth += int(text[end] == '(') - int(text[end] == ')');
  const StringRef parameters = text.slice(1, end - 1).trim();
  StringRef rest = text.substr(end).ltrim();
  while (rest.consume_front("const") || rest.consume_front("noexcept") || rest.consume_front("try"))
    rest = rest.ltrim();
  if (startsWith(rest, "{") || startsWith(rest, "->"))
    return true;
  const bool isOldStyle = !parameters.empty() && parameters != "void" &&
                          llvm::all_of(llvm::split(parameters, ','), [](StringRef name) {
                            return llvm::all_of(name.trim(), isWordCharacter);
                          });
  return isOldStyle && !rest.empty() && (llvm::isAlpha(rest[0]) || rest[0] == '*');
}

} // namespace

CodeText::CodeText(std::string_view text) : code(text) {
  const auto blank = [&](size_t begin, size_t end) {
    std::replace_if(
        &code[begin], &code[end], [](char c) { return c != '\n'; }, ' ');
  };
  char lineStart = 0;
  for (size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (c == '\n')
      lineStart = 0;
    else if (lineStart == 0 && !llvm::isSpace(c))
      lineStart = c;
    const bool isLiteral = c == '"' || c == '\'';
    const size_t end = isLiteral ? literalEnd(code, i) : c == '/' ? commentEnd(code, i) : none;
    if (end == none)
      continue;
    if (!isLiteral)
      blank(i, end);
    else if (lineStart != '#' && lineStart != '%' && code.compare(i, 3, "\"C\"") != 0)
      blank(i + 1, end - 1);
    i = end - 1;
  }
}

size_t CodeText::findWord(std::string_view word, size_t from) const {
  for (size_t at = code.find(word, from); at != none; at = code.find(word, at + 1))
    if ((at == 0 || !isWordCharacter(code[at - 1])) && !isWordCharacter(code[at + word.size()]))
      return at;
  return none;
}

std::string_view CodeText::lineBefore(size_t offset) const {
  const StringRef before = StringRef(code).take_front(offset);
  return before.substr(before.rfind('\n') + 1).trim();
}

std::vector<CodeText::Include> CodeText::includes() const {
  std::vector<Include> found;
  for (size_t at = findWord("include", 0); at != none; at = findWord("include", at + 1)) {
    const StringRef rest = StringRef(code).substr(at).split('\n').first.drop_front(7).ltrim();
    const size_t close = rest.find_first_of("\">", 1);
    if (endsWith(lineBefore(at), "#") && close != none && (rest[0] == '"' || rest[0] == '<'))
      found.push_back({rest.slice(1, close).str(), rest[0] == '"'});
  }
  return found;
}

bool CodeText::definesFunction(std::string_view name) const {
  for (size_t at = findWord(name, 0); at != none; at = findWord(name, at + 1))
    if (startsDefinition(StringRef(code).substr(at + name.size()).ltrim()) &&
        !startsWith(lineBefore(at), "#"))
      return true;
  return false;
}

bool CodeText::mentions(std::string_view word) const { return findWord(word, 0) != none; }

bool CodeText::matches(const std::string &pattern) const {
  return llvm::Regex(pattern).match(code);
}

bool CodeText::matchesLine(const std::string &pattern) const {
  return llvm::Regex(pattern, llvm::Regex::Newline).match(code);
}

std::string CodeText::directiveText(std::string_view directive) const {
  std::string text = " ";
  for (StringRef line : llvm::split(code, '\n'))
    if (line.consume_front(directive))
      text.append(line).push_back(' ');
  std::replace_if(text.begin(), text.end(), llvm::isSpace, ' ');
  return text;
}

std::optional<std::string> CodeText::macro(std::string_view name) const {
  for (size_t at = findWord(name, 0); at != none; at = findWord(name, at + 1)) {
    StringRef before = lineBefore(at);
    if (!before.consume_back("define") || !endsWith(before.rtrim(), "#"))
      continue;
    size_t end = code.find('\n', at);
    while (end != none && endsWith(StringRef(code).take_front(end).rtrim('\r'), "\\"))
      end = code.find('\n', end + 1);
    return StringRef(code).slice(at + name.size(), end).trim().str();
  }
  return std::nullopt;
}

bool CodeText::looksLikeCxx() const {
  if (mentions("__cplusplus"))
    return false;
  const auto isCxxHeader = [](const Include &include) {
    return !include.isQuoted && include.name.find('.') == none;
  };
  const StringRef text = code;
  // No rule of a grammar has any of these, and no C has.
  const auto allocates = [&] {
    return mentions("new") && matchesLine("(=|return)[ \t]*new[ \t]+[A-Za-z_]");
  };
  const auto definesClass = [&] {
    return !text.contains("%%") && mentions("class") &&
           matches("(^|[^A-Za-z0-9_])class[ \t]+[A-Za-z_][A-Za-z0-9_]*[ \t\r\n]*[{:;]");
  };
  return allocates() || definesClass() || text.contains("std::") ||
         text.contains("using namespace ") || text.contains("extern \"C\"") ||
         llvm::any_of(includes(), isCxxHeader);
}

std::vector<std::string_view> matchPattern(const std::string &pattern, std::string_view text) {
  llvm::SmallVector<StringRef> groups;
  if (!llvm::Regex(pattern, llvm::Regex::Newline).match(text, &groups))
    return {};
  return {groups.begin(), groups.end()};
}

std::vector<std::string_view> matchLineWith(std::string_view clue, const std::string &pattern,
                                            std::string_view text) {
  const llvm::Regex regex(pattern, llvm::Regex::Newline);
  for (size_t at = text.find(clue); at < text.size(); at = text.find(clue, at)) {
    const size_t begin = text.rfind('\n', at) + 1;
    at = text.find('\n', at);
    if (llvm::SmallVector<StringRef> groups; regex.match(StringRef(text).slice(begin, at), &groups))
      return {groups.begin(), groups.end()};
  }
  return {};
}

std::string escapePattern(std::string_view text) { return llvm::Regex::escape(text); }

} // namespace yf::build
