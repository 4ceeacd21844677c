#include "grammar/PrecedenceLines.h"

#include "grammar/Lexer.h"

namespace yf {

std::vector<Range> findPrecedenceLines(const Grammar &grammar) {
  Lexer lexer(std::string_view(grammar.file->text).substr(0, grammar.rulesSection.end));
  std::vector<Range> lines;
  bool isInLine = false;
  for (Token token = lexer.next(); token.kind != Token::Kind::End; token = lexer.next())
    if (token.text == "%left" || token.text == "%right" || token.text == "%nonassoc" ||
        token.text == "%binary" || token.text == "%precedence") {
      lines.push_back(token.range);
      isInLine = true;
    } else if ((isInLine &= token.isSymbol() || token.kind == Token::Kind::Tag ||
                            token.kind == Token::Kind::Number)) {
      lines.back().end = token.range.end;
    }
  return lines;
}

} // namespace yf
