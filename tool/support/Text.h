// Small operations on text that are the same in every locale, and the encodings that people use.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace yf {

inline bool isBlank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isLetter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
inline bool isLetterOrDigit(char c) { return isLetter(c) || isDigit(c); }
bool isIdentifier(std::string_view text);

bool startsWith(std::string_view text, std::string_view prefix);
bool endsWith(std::string_view text, std::string_view suffix);
inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}
inline bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}
/// As find, but only where it is not part of a longer name.
size_t findWord(std::string_view text, std::string_view word, size_t from = 0);
std::string replaceAll(std::string_view text, std::string_view from, std::string_view to);
std::string_view trimStart(std::string_view text);
std::string_view trimEnd(std::string_view text);
std::string_view trim(std::string_view text);
/// The lines without their newlines. A final newline starts no further line.
std::vector<std::string_view> splitLines(std::string_view text);

/// The length of the UTF-8 character at the start of the text, or 0 if there is none.
size_t utf8Length(std::string_view text);
bool isUtf8(std::string_view text);
/// Reads each byte that is not UTF-8 as Windows-1252.
std::string legacyToUtf8(std::string_view text);

/// What to do with bytes that are not UTF-8. A program that is itself written in a legacy code
/// page wants them kept.
enum class LegacyText { Convert, Keep };
/// Undoes a byte-order mark, UTF-16, and CRLF or CR line ends. Binary data is left alone.
std::string decodeText(std::string_view bytes, LegacyText legacy = LegacyText::Convert);

} // namespace yf
