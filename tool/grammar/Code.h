// The C or C++ inside a grammar, cut into tokens with the boundaries that Bison sees.
#pragma once

#include "support/Source.h"
#include "support/Text.h"

namespace yf {

struct CodeToken {
  enum class Kind { Word, Literal, Reference, Sign };
  Kind kind;
  std::string_view text; ///< Part of the grammar's text. A sign is one character.
  Range range;
};

struct BracedCode {
  size_t end = 0;                ///< Just past what closes it, or the end of the text.
  std::vector<CodeToken> tokens; ///< Without comments and without what closes it.
};

/// The names of Bison's symbols and directives may hold dots and dashes.
inline bool isNameCharacter(char c) { return isLetterOrDigit(c) || c == '.' || c == '-'; }

template <class Test> size_t skipWhile(std::string_view text, size_t at, Test test) {
  while (at < text.size() && test(text[at]))
    ++at;
  return at;
}

/// From just after the opening brace.
BracedCode scanBracedCode(std::string_view text, size_t begin);
/// From just after "%{". Returns the end.
size_t skipPrologue(std::string_view text, size_t begin);
/// From the opening quote of a string or character. An unclosed one ends with its line.
size_t skipQuoted(std::string_view text, size_t begin);

} // namespace yf
