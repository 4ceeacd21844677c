#include "dsl/DslLexer.h"

#include "support/Diagnostic.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::dsl {
namespace {

constexpr size_t maxCodeLength = 4096;
constexpr size_t maxNesting = 64;
/// Of the n in $n, so that it fits an int.
constexpr size_t maxDigits = 3;

class Lexer {
public:
  explicit Lexer(const SourcePtr &file) : file(file), text(file->text) {}

  DslToken next() {
    do
      while (isBlank(peek()))
        ++position;
    while (skipComment());
    const size_t begin = position;
    DslToken token = readToken();
    token.range = {begin, position};
    return token;
  }

private:
  using Kind = DslToken::Kind;

  char peek(size_t ahead = 0) const {
    return position + ahead < text.size() ? text[position + ahead] : '\0';
  }
  bool isAt(std::string_view prefix) const { return startsWith(text.substr(position), prefix); }
  std::string since(size_t begin) const {
    return std::string(text.substr(begin, position - begin));
  }

  [[noreturn]] void fail(size_t offset, const std::string &message,
                         const std::string &detail = {}) const {
    throw Failure::badInput({file, {offset, std::min(offset + 1, text.size())}}, message, detail);
  }

  bool skipComment() {
    if (isAt("//")) {
      position = std::min(text.find('\n', position), text.size());
      return true;
    }
    if (!isAt("/*"))
      return false;
    const size_t end = text.find("*/", position + 2);
    if (end == std::string_view::npos)
      fail(position, "this comment is not closed");
    position = end + 2;
    return true;
  }

  std::string readName() {
    const size_t begin = position;
    while (isLetterOrDigit(peek()))
      ++position;
    return since(begin);
  }

  DslToken readToken() {
    const size_t begin = position;
    const char c = peek();
    if (position == text.size())
      return {};
    if (isAt("??") && isLetterOrDigit(peek(2)))
      position += 2;
    if (isLetterOrDigit(peek()))
      return {Kind::Name, {}, readName()};
    if (c == '{')
      return readCode();
    if (c == '<')
      return readType();
    ++position;
    if (c == ':' || c == '|' || c == ';')
      return {Kind::Punctuation, {}, since(begin)};
    if (c != '%')
      fail(begin,
           "unexpected " +
               quote(text.substr(begin, std::max<size_t>(1, utf8Length(text.substr(begin))))),
           c == '#' ? "Comments are written as in C." : "C code goes in braces, as in { E + E }.");
    if (peek() == '%')
      ++position;
    else
      readName();
    return {Kind::Directive, {}, since(begin)};
  }

  DslToken readType() {
    const size_t begin = position++;
    for (int depth = 1; depth > 0; ++position) {
      const char c = peek();
      if (!isLetterOrDigit(c) && !contains(" \t*:,<>", c))
        fail(position, "expected '>' to close the type",
             "A type is written with names, '*' and template arguments. Use a typedef for others.");
      depth += int(c == '<') - int(c == '>');
    }
    const std::string type(trim(text.substr(begin + 1, position - begin - 2)));
    if (type.empty() || type.size() > maxCodeLength)
      fail(begin, type.empty() ? "the type is empty" : "the type is too long");
    return {Kind::Type, {}, type};
  }

  void skipLiteral() {
    const size_t begin = position;
    const char quotation = text[position++];
    if (begin > 0 && text[begin - 1] == 'R' && quotation == '"')
      fail(begin, "a production cannot hold a raw string");
    while (peek() != quotation) {
      position += peek() == '\\' ? 1 : 0;
      if (peek() == '\n' || peek() == '\0')
        fail(begin, "this literal is not closed");
      ++position;
    }
    ++position;
  }

  void readDollar() {
    const size_t begin = position++;
    if (peek() == '$') {
      ++position;
      return;
    }
    const std::string digits = readName();
    if (digits.empty() || digits.size() > maxDigits || digits[0] == '0' ||
        !llvm::all_of(digits, isDigit))
      fail(begin, "expected $$, or the number of one of the hole's arguments, from $1");
  }

  void matchBracket(std::vector<size_t> &open) {
    constexpr std::string_view openers = "([{", closers = ")]}";
    const char c = peek();
    if (contains(openers, c))
      open.push_back(position);
    if (open.size() > maxNesting)
      fail(position, "brackets nest more than " + std::to_string(maxNesting) + " deep");
    const size_t kind = closers.find(c);
    if (kind == std::string_view::npos)
      return;
    if (text[open.back()] != openers[kind])
      fail(position, quote(text.substr(position, 1)) + " does not match " +
                         quote(text.substr(open.back(), 1)));
    open.pop_back();
  }

  /// Returns whether it is a word that may stand for a nonterminal or an argument.
  bool readPiece(std::string_view before, std::vector<size_t> &open) {
    const char c = peek();
    if (c == '"' || c == '\'') {
      skipLiteral();
      return false;
    }
    if (c == '$') {
      readDollar();
      return true;
    }
    if (isLetterOrDigit(c)) {
      readName();
      while (isAt("::") && isLetter(peek(2))) {
        position += 2;
        readName();
      }
      return isLetter(c) && !endsWith(before, ".") && !endsWith(before, "->");
    }
    if (c == '@' || c == '#' || c == '\\' || c == '\0' || isAt("<%") || isAt("%>") || isAt("%:") ||
        isAt("??"))
      fail(position, "a production cannot hold " +
                         quote(text.substr(position, c == '<' || c == '%' || c == '?' ? 2 : 1)));
    matchBracket(open);
    ++position;
    return false;
  }

  DslToken readCode() {
    DslToken token{Kind::Code};
    std::vector<size_t> open = {position++};
    const size_t begin = position;
    while (!open.empty()) {
      if (position >= text.size())
        fail(open.back(), "this bracket is not closed");
      if (position - begin > maxCodeLength)
        fail(begin - 1, "a production is longer than " + std::to_string(maxCodeLength) + " bytes");
      const size_t start = position;
      if (skipComment()) {
        token.text.append(position - start, ' ');
        continue;
      }
      if (readPiece(trimEnd(token.text), open))
        token.words.push_back({start - begin, position - begin});
      token.text += since(start);
    }
    token.text.pop_back();
    return token;
  }

  const SourcePtr &file;
  const std::string_view text;
  size_t position = 0;
};

} // namespace

std::vector<DslToken> tokenizeDsl(const SourcePtr &file) {
  Lexer lexer(file);
  std::vector<DslToken> tokens = {lexer.next()};
  while (tokens.back().kind != DslToken::Kind::End)
    tokens.push_back(lexer.next());
  return tokens;
}

} // namespace yf::dsl
