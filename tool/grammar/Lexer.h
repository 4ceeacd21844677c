// The tokens of Bison's own language. Text that Bison would reject still gives some tokens.
#pragma once

#include "grammar/Code.h"

namespace yf {

struct Token {
  enum class Kind {
    End,
    Separator, ///< "%%".
    Directive,
    Identifier,
    Number,
    Character,
    String,
    Tag,       ///< "<type>".
    Name,      ///< "[name]".
    Code,      ///< In braces.
    Predicate, ///< "%?{...}".
    Other
  };
  Kind kind = Kind::End;
  Range range;
  std::string_view text; ///< For a translated string, the part from quote to quote.
  std::vector<CodeToken> code;

  bool isSymbol() const {
    return kind == Kind::Identifier || kind == Kind::Character || kind == Kind::String;
  }
  /// What it says, without delimiters and with escapes decoded.
  std::string content() const;
};

class Lexer {
public:
  explicit Lexer(std::string_view text) : text(text) {}
  Token next();

  std::vector<Range> lineDirectives; ///< The "#line" lines passed so far.

private:
  void skipSpace();
  Token take(Token::Kind kind, size_t end);
  Token takeCode(Token::Kind kind, size_t brace);
  Token takePercent();
  Token takeTranslatedString();
  Token takeName();
  size_t endOfTag() const;

  std::string_view text;
  size_t at = 0;
};

/// Takes what follows a backslash off the text. Flex has no \u, and ends \x after two digits.
char takeEscape(std::string_view &text, bool isFlex);
/// The bytes that a quoted string or character stands for.
std::string decodeLiteral(std::string_view quoted);

} // namespace yf
