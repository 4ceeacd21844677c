#include "grammar/Lexer.h"

#include <algorithm>
#include <charconv>

namespace yf {
namespace {

using Kind = Token::Kind;

std::string_view inside(std::string_view text) {
  return text.size() < 2 ? std::string_view() : text.substr(1, text.size() - 2);
}

} // namespace

char takeEscape(std::string_view &text, bool isFlex) {
  constexpr std::string_view letters = "abfnrtv";
  constexpr std::string_view controls = "\a\b\f\n\r\t\v";
  const char first = text[0];
  const bool isHex = first == 'x' || (!isFlex && (first == 'u' || first == 'U'));
  const size_t longest = !isHex ? 3 : isFlex ? 2 : first == 'u' ? 4 : 8;
  const std::string_view digits = text.substr(isHex ? 1 : 0, longest);
  unsigned value = 0;
  const char *end =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, isHex ? 16 : 8).ptr;
  if (end != digits.data()) {
    text.remove_prefix(end - text.data());
    return char(value);
  }
  text.remove_prefix(1);
  const size_t control = letters.find(first);
  return control == std::string_view::npos ? first : controls[control];
}

std::string decodeLiteral(std::string_view quoted) {
  std::string bytes;
  for (std::string_view rest = inside(quoted); !rest.empty();) {
    const char c = rest[0];
    rest.remove_prefix(1);
    bytes += c == '\\' && !rest.empty() ? takeEscape(rest, false) : c;
  }
  return bytes;
}

std::string Token::content() const {
  if (kind == Kind::Character || kind == Kind::String)
    return decodeLiteral(text);
  return std::string(kind == Kind::Tag || kind == Kind::Code ? trim(inside(text)) : text);
}

void Lexer::skipSpace() {
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const size_t begin = at;
    if (isBlank(rest[0]) || rest[0] == ',') {
      ++at;
    } else if (startsWith(rest, "/*")) {
      at = std::min(text.find("*/", at + 2), text.size() - 2) + 2;
    } else if (startsWith(rest, "//")) {
      at = std::min(text.find('\n', at), text.size());
    } else if (startsWith(rest, "#line ") && (at == 0 || text[at - 1] == '\n')) {
      at = std::min(text.find('\n', at), text.size());
      lineDirectives.push_back({begin, at});
    } else {
      return;
    }
  }
}

Token Lexer::take(Kind kind, size_t end) {
  Token token{kind, {at, end}, text.substr(at, end - at), {}};
  at = end;
  return token;
}

Token Lexer::takeCode(Kind kind, size_t brace) {
  BracedCode code = scanBracedCode(text, brace + 1);
  Token token = take(kind, code.end);
  token.code = std::move(code.tokens);
  return token;
}

Token Lexer::takePercent() {
  const std::string_view start = text.substr(at, 2);
  if (start == "%%")
    return take(Kind::Separator, at + 2);
  if (start == "%{")
    return take(Kind::Other, skipPrologue(text, at + 2));
  if (start == "%?")
    if (const size_t brace = skipWhile(text, at + 2, isBlank); text.substr(brace, 1) == "{")
      return takeCode(Kind::Predicate, brace);
  return take(Kind::Directive, skipWhile(text, at + 1, isNameCharacter));
}

Token Lexer::takeTranslatedString() {
  const size_t end = skipQuoted(text, at + 2);
  const std::string_view quoted = text.substr(at + 2, end - at - 2);
  Token token = take(Kind::String, text.substr(end, 1) == ")" ? end + 1 : end);
  token.text = quoted;
  return token;
}

Token Lexer::takeName() {
  const size_t begin = at++;
  skipSpace();
  Token token = take(Kind::Name, skipWhile(text, at, isNameCharacter));
  skipSpace();
  at += text.substr(at, 1) == "]" ? 1 : 0;
  token.range = {begin, at};
  return token;
}

size_t Lexer::endOfTag() const {
  size_t depth = 0;
  for (size_t end = at; end < text.size(); ++end) {
    if (text[end] == '<')
      ++depth;
    else if (text[end] == '>' && text[end - 1] != '-' && --depth == 0)
      return end + 1;
  }
  return text.size();
}

Token Lexer::next() {
  skipSpace();
  if (at == text.size())
    return take(Kind::End, at);
  const char c = text[at];
  if (c == '%')
    return takePercent();
  if (c == '{')
    return takeCode(Kind::Code, at);
  if (c == '[')
    return takeName();
  if (c == '<')
    return take(Kind::Tag, endOfTag());
  if (c == '"' || c == '\'')
    return take(c == '"' ? Kind::String : Kind::Character, skipQuoted(text, at));
  if (text.substr(at, 3) == "_(\"")
    return takeTranslatedString();
  if (isLetterOrDigit(c) || c == '.')
    return take(isDigit(c) ? Kind::Number : Kind::Identifier, skipWhile(text, at, isNameCharacter));
  return take(Kind::Other, at + 1);
}

} // namespace yf
