#include "build/CodeText.h"

#include "grammar/Words.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace yf::build {
namespace {

using llvm::StringRef;
constexpr size_t none = std::string::npos;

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
                            return llvm::all_of(name.trim(), isLetterOrDigit);
                          });
  return isOldStyle && !rest.empty() && (llvm::isAlpha(rest[0]) || rest[0] == '*');
}

} // namespace

CodeText::CodeText(std::string_view text) : code(text) {
  const auto blank = [&](size_t begin, size_t end) {
    std::replace_if(&code[begin], &code[end], std::not_fn(isBlank), ' ');
  };
  size_t end = 0;
  bool isDirective = false;
  for (const std::string_view word : splitIntoWords(text)) {
    const size_t begin = word.data() - text.data();
    if (end == 0 || contains(text.substr(end, begin - end), '\n'))
      isDirective = word == "#" || word == "%";
    blank(std::exchange(end, begin + word.size()), begin);
    if (isQuoted(word) && word != "\"C\"" && !isDirective)
      blank(begin + 1, end - 1);
  }
  blank(end, code.size());
}

std::string_view CodeText::lineBefore(size_t offset) const {
  const StringRef before = StringRef(code).take_front(offset);
  return before.substr(before.rfind('\n') + 1).trim();
}

std::vector<CodeText::Include> CodeText::includes() const {
  std::vector<Include> found;
  for (size_t at = findWord(code, "include"); at != none; at = findWord(code, "include", at + 1)) {
    const StringRef rest = StringRef(code).substr(at).split('\n').first.drop_front(7).ltrim();
    const size_t close = rest.find_first_of("\">", 1);
    if (endsWith(lineBefore(at), "#") && close != none && (rest[0] == '"' || rest[0] == '<'))
      found.push_back({rest.slice(1, close).str(), rest[0] == '"'});
  }
  return found;
}

bool CodeText::definesFunction(std::string_view name) const {
  for (size_t at = findWord(code, name); at != none; at = findWord(code, name, at + 1))
    if (startsDefinition(StringRef(code).substr(at + name.size()).ltrim()) &&
        !startsWith(lineBefore(at), "#"))
      return true;
  return false;
}

bool CodeText::mentions(std::string_view word) const { return findWord(code, word) != none; }

bool CodeText::matches(const std::string &pattern) const {
  return llvm::Regex(pattern).match(code);
}

bool CodeText::matchesLine(const std::string &pattern) const { return hasMatch(pattern, code); }

std::string CodeText::directiveText(std::string_view directive) const {
  std::string text = " ";
  for (StringRef line : llvm::split(code, '\n'))
    if (line.consume_front(directive))
      text.append(line).push_back(' ');
  std::replace_if(text.begin(), text.end(), llvm::isSpace, ' ');
  return text;
}

std::optional<std::string> CodeText::macro(std::string_view name) const {
  for (size_t at = findWord(code, name); at != none; at = findWord(code, name, at + 1)) {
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

bool hasMatch(const std::string &pattern, std::string_view text) {
  return llvm::Regex(pattern, llvm::Regex::Newline).match(text);
}

std::string escapePattern(std::string_view text) { return llvm::Regex::escape(text); }

} // namespace yf::build
