// A quick look at C, C++, Flex or Bison text, to plan a build before any compiler has run.
// It does not preprocess, so its answers are good guesses.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace yf::build {

class CodeText {
public:
  explicit CodeText(std::string_view text);

  struct Include {
    std::string name;
    bool isQuoted = false;
  };
  std::vector<Include> includes() const;
  /// Whether a function of this name, which may be qualified, has a body here.
  bool definesFunction(std::string_view name) const;
  /// Whether the word stands outside comments and strings.
  bool mentions(std::string_view word) const;
  /// Whether a regular expression matches outside comments.
  bool matches(const std::string &pattern) const;
  /// The same within one line, at whose ends '^' and '$' match.
  bool matchesLine(const std::string &pattern) const;
  /// What follows the directive on each line that starts with it, between blanks.
  std::string directiveText(std::string_view directive) const;
  /// What follows "#define NAME", with its continuation lines.
  std::optional<std::string> macro(std::string_view name) const;
  bool looksLikeCxx() const;

private:
  std::string_view lineBefore(size_t offset) const;

  /// Comments are blanked, and so are strings outside '#' and '%' lines, except for "C".
  std::string code;
};

/// The whole match and then each group; nothing if there is no match. '^' and '$' match at lines.
std::vector<std::string_view> matchPattern(const std::string &pattern, std::string_view text);
/// The same, but only on lines that hold the clue. That is far quicker for a long text.
std::vector<std::string_view> matchLineWith(std::string_view clue, const std::string &pattern,
                                            std::string_view text);
bool hasMatch(const std::string &pattern, std::string_view text);
std::string escapePattern(std::string_view text);

} // namespace yf::build
