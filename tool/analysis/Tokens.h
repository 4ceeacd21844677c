// The tokens of one action. libclang 14 tells neither operators nor the parts of a macro's use, so
// we read them here.
#pragma once

#include "analysis/Clang.h"

namespace yf::analysis {

class Tokens {
public:
  Tokens(const ParsedUnit &unit, Range range) : unit(&unit), tokens(unit.tokensIn(range)) {}

  /// The first token that starts at or after the offset.
  size_t indexAt(size_t offset) const;
  /// Empty past either end.
  std::string_view word(size_t index) const;
  std::string_view wordAt(size_t offset) const { return word(indexAt(offset)); }
  std::string_view wordBefore(size_t offset) const { return word(indexAt(offset) - 1); }
  Range rangeOf(size_t index) const { return tokens.at(index); }
  /// From the first token in the range to the last.
  Range trim(Range range) const;
  /// The tokens in the range on one line, with a blank wherever the text has a gap.
  std::string join(Range range) const;
  /// What stands between the brackets with which the range ends.
  std::optional<Range> insideLastBrackets(Range range) const;
  /// What stands between the parenthesis with this index and its partner.
  std::optional<Range> insideParentheses(size_t index) const;
  /// The trimmed parts, as the preprocessor splits a macro's arguments.
  std::vector<Range> splitAtCommas(Range range) const;

private:
  const ParsedUnit *unit;
  std::vector<Range> tokens;
};

} // namespace yf::analysis
