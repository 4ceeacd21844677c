#include "grammar/Code.h"

#include <algorithm>

namespace yf {
namespace {

constexpr size_t none = std::string_view::npos;
char charAt(std::string_view text, size_t at) { return at < text.size() ? text[at] : '\0'; }

/// Past any backslash-newlines, which may stand between the characters of a token.
size_t skipSplices(std::string_view text, size_t at) {
  while (charAt(text, at) == '\\') {
    const size_t end = text.find_first_not_of(" \t\f\v\r", at + 1);
    if (charAt(text, end) != '\n')
      break;
    at = end + 1;
  }
  return at;
}

/// The end of a sign of two characters, or 0 if it does not start here.
size_t endOfPair(std::string_view text, size_t at, std::string_view pair) {
  if (text[at] != pair[0])
    return 0;
  const size_t second = skipSplices(text, at + 1);
  return charAt(text, second) == pair[1] ? second + 1 : 0;
}

/// The end of the comment, or 0 if none starts here.
size_t endOfComment(std::string_view text, size_t at) {
  if (size_t next = endOfPair(text, at, "/*")) {
    for (; next < text.size(); ++next)
      if (const size_t end = endOfPair(text, next, "*/"))
        return end;
    return text.size();
  }
  size_t next = endOfPair(text, at, "//");
  while (next != 0 && next < text.size() && text[next] != '\n')
    next = std::max(next + 1, skipSplices(text, next));
  return next;
}

/// Past the "<type>" of a reference, which may hold "->".
size_t skipTypeTag(std::string_view text, size_t at) {
  if (charAt(text, at) != '<')
    return at;
  const size_t limit = std::min(text.size(), at + 1024);
  for (size_t end = at + 2; end < limit && text[end] != '\n'; ++end)
    if (text[end] == '>' && text[end - 1] != '-')
      return end + 1;
  return at;
}

/// The end of the reference that this '$' or '@' starts, or 0 if it is a stray one.
size_t endOfReference(std::string_view text, size_t at) {
  const size_t start = text[at] == '$' ? skipTypeTag(text, at + 1) : at + 1;
  const char first = charAt(text, start);
  if (first == '$')
    return start + 1;
  if (isDigit(first) || (first == '-' && isDigit(charAt(text, start + 1))))
    return skipWhile(text, start + 1, isDigit);
  if (isLetter(first))
    return skipWhile(text, start, isLetterOrDigit);
  if (first != '[')
    return 0;
  const size_t end = skipWhile(text, start + 1, isNameCharacter);
  return end > start + 1 && charAt(text, end) == ']' ? end + 1 : 0;
}

/// The end of the C++ raw string whose quote is here, or 0.
size_t endOfRawString(std::string_view text, size_t quote, std::string_view prefix) {
  if (prefix != "R" && prefix != "LR" && prefix != "uR" && prefix != "UR" && prefix != "u8R")
    return 0;
  const std::string_view rest = text.substr(quote + 1, 65536);
  const size_t open = rest.substr(0, 17).find_first_of("( )\\\"\n");
  if (open == none || rest[open] != '(')
    return 0;
  const std::string closing = ")" + std::string(rest.substr(0, open)) + "\"";
  const size_t close = rest.find(closing, open);
  return close == none ? 0 : quote + 1 + close + closing.size();
}

class BracedScanner {
public:
  explicit BracedScanner(std::string_view text) : text(text) {}

  BracedCode scan(size_t at) {
    while (at < text.size() && (text[at] != '}' || depth > 0))
      at = scanOne(at);
    code.end = std::min(at + 1, text.size());
    return std::move(code);
  }

private:
  size_t scanOne(size_t at) {
    const char c = text[at];
    if (isBlank(c))
      return at + 1;
    if (const size_t end = std::max(endOfComment(text, at), skipSplices(text, at)); end > at)
      return end;
    if (c == '"' || c == '\'')
      return scanLiteral(at);
    if (isLetterOrDigit(c))
      return add(CodeToken::Kind::Word, at, skipWhile(text, at, isLetterOrDigit));
    if (const size_t end = c == '$' || c == '@' ? endOfReference(text, at) : 0)
      return add(CodeToken::Kind::Reference, at, end);
    return scanSign(at);
  }

  /// Bison knows no raw strings and sees code between their inner quotes. We follow it for braces
  /// and references, but report nothing else there.
  size_t scanLiteral(size_t at) {
    const size_t end = skipQuoted(text, at);
    const bool mayBeRaw =
        text[at] == '"' && !code.tokens.empty() && code.tokens.back().range.end == at;
    const size_t raw =
        mayBeRaw && at >= rawEnd ? endOfRawString(text, at, code.tokens.back().text) : 0;
    add(CodeToken::Kind::Literal, at, std::max(end, raw));
    rawEnd = std::max(rawEnd, raw);
    return end;
  }

  size_t scanSign(size_t at) {
    if (const size_t end = endOfPair(text, at, "<<")) {
      add(CodeToken::Kind::Sign, at, at + 1);
      return add(CodeToken::Kind::Sign, end - 1, end);
    }
    if (text[at] == '{' || endOfPair(text, at, "<%") != 0)
      ++depth;
    else if (text[at] == '}' || endOfPair(text, at, "%>") != 0)
      --depth;
    add(CodeToken::Kind::Sign, at, at + 1);
    return std::max(at + 1, endOfPair(text, at, "<%"));
  }

  size_t add(CodeToken::Kind kind, size_t begin, size_t end) {
    if (begin >= rawEnd || kind == CodeToken::Kind::Reference)
      code.tokens.push_back({kind, text.substr(begin, end - begin), {begin, end}});
    return end;
  }

  std::string_view text;
  BracedCode code;
  int depth = 0;
  size_t rawEnd = 0;
};

} // namespace

size_t skipQuoted(std::string_view text, size_t begin) {
  size_t at = begin + 1;
  while (at < text.size() && text[at] != text[begin] && text[at] != '\n') {
    if (const size_t spliced = skipSplices(text, at); spliced != at)
      at = spliced;
    else
      at = text[at] == '\\' ? skipSplices(text, at + 1) + 1 : at + 1;
  }
  return std::min(at + 1, text.size());
}

BracedCode scanBracedCode(std::string_view text, size_t begin) {
  return BracedScanner(text).scan(begin);
}

size_t skipPrologue(std::string_view text, size_t begin) {
  size_t at = begin;
  while (at < text.size() && text.substr(at, 2) != "%}")
    at = text[at] == '"' || text[at] == '\'' ? skipQuoted(text, at)
                                             : std::max(at + 1, endOfComment(text, at));
  return std::min(at + 2, text.size());
}

} // namespace yf
