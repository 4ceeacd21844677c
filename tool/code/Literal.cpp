#include "code/Literal.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <charconv>
#include <cmath>

namespace yf {
namespace {

std::string escape(char character, char quote, bool keepsHighBytes) {
  static constexpr std::string_view specials = "\n\t\r\\";
  static constexpr std::string_view letters = "ntr\\";
  auto byte = static_cast<unsigned char>(character);
  if (size_t at = specials.find(character); at != std::string_view::npos)
    return {'\\', letters[at]};
  if (character == quote)
    return {'\\', quote};
  if (llvm::isPrint(character) || (byte >= 128 && keepsHighBytes))
    return {character};
  return {'\\', char('0' + byte / 64), char('0' + byte / 8 % 8), char('0' + byte % 8)};
}

template <class Real> std::string shortest(Real real) {
  std::array<char, 400> buffer{};
  bool isModest = real == 0 || (std::fabs(real) >= 1e-5 && std::fabs(real) < 1e15);
  char *end = std::to_chars(buffer.begin(), buffer.end(), real,
                            isModest ? std::chars_format::fixed : std::chars_format::scientific)
                  .ptr;
  return {buffer.begin(), end};
}

std::string realLiteral(double real, const Type *type) {
  if (!std::isfinite(real))
    return std::isnan(real) ? "NAN" : real < 0 ? "-INFINITY" : "INFINITY";
  std::string text = type->size == sizeof(float) ? shortest(float(real)) : shortest(real);
  if (text.find_first_of(".e") == std::string::npos)
    text += ".0";
  return text + (type == doubleType() ? "" : type->size == sizeof(float) ? "f" : "L");
}

} // namespace

std::string stringLiteral(std::string_view text) {
  const auto *begin = reinterpret_cast<const llvm::UTF8 *>(text.data());
  bool isUnicode = llvm::isLegalUTF8String(&begin, begin + text.size());
  std::string literal = "\"";
  for (char character : text) {
    if (character == '?' && literal.back() == '?')
      literal += '\\';
    literal += escape(character, '"', isUnicode);
  }
  return literal + '"';
}

std::string escapeForFormat(std::string_view text) {
  std::string format;
  for (const char c : text)
    format.append(c == '%' ? 2 : 1, c);
  return format;
}

std::string characterLiteral(char character) {
  return "'" + (character == '\0' ? "\\0" : escape(character, '\'', false)) + "'";
}

std::string numberLiteral(Word word, const Type *type, bool prefersHex) {
  if (type->isReal())
    return realLiteral(asReal(word), type);
  type = promote(type);
  std::string suffix = std::string(type->isSigned ? "" : "U") + (type->size == 8 ? "L" : "");
  if (type->isSigned && int64_t(word) < 0) {
    // The most negative number has no literal: its magnitude belongs to a wider type.
    bool isLeast = 0 - word == Word(1) << (8 * type->size - 1);
    return isLeast ? "(-" + std::to_string(~word) + suffix + " - 1)"
                   : "-" + std::to_string(0 - word) + suffix;
  }
  return (prefersHex && word > 9 ? "0x" + llvm::utohexstr(word, true) : std::to_string(word)) +
         suffix;
}

} // namespace yf
