#include "support/Text.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/ConvertUTF.h>

#include <algorithm>
#include <array>
#include <optional>

namespace yf {
namespace {

void appendCodePoint(std::string &text, unsigned codePoint) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes{};
  char *end = bytes.data();
  if (llvm::ConvertCodePointToUTF8(codePoint, end))
    text.append(bytes.data(), end);
}

unsigned fromWindows1252(unsigned char byte) {
  constexpr std::u16string_view from0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  return byte >= 0x80 && byte < 0xa0 ? from0x80[byte - 0x80] : byte;
}

/// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
std::string_view guessByteOrderMark(std::string_view bytes) {
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < bytes.size(); ++i)
    zeros[i % 2] += bytes[i] == '\0';
  const size_t enough = bytes.size() / 8;
  if (zeros[1] > enough && zeros[0] * 8 < zeros[1])
    return "\xff\xfe";
  return zeros[0] > enough && zeros[1] * 8 < zeros[0] ? "\xfe\xff" : "";
}

std::optional<std::string> fromUtf16(std::string_view bytes) {
  const bool isMarked = startsWith(bytes, "\xff\xfe") || startsWith(bytes, "\xfe\xff");
  std::string marked(isMarked ? "" : guessByteOrderMark(bytes));
  if (!isMarked && marked.empty())
    return std::nullopt;
  marked += bytes;
  std::string text;
  if (!llvm::convertUTF16ToUTF8String(llvm::ArrayRef<char>(marked.data(), marked.size()), text))
    return std::nullopt;
  return text;
}

std::string withLfLineEnds(std::string_view text) {
  return replaceAll(replaceAll(text, "\r\n", "\n"), "\r", "\n");
}

} // namespace

bool isIdentifier(std::string_view text) {
  return !text.empty() && isLetter(text[0]) &&
         std::all_of(text.begin(), text.end(), isLetterOrDigit);
}

bool startsWith(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

bool endsWith(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

size_t findWord(std::string_view text, std::string_view word, size_t from) {
  const auto endsName = [&](size_t at) { return at >= text.size() || !isLetterOrDigit(text[at]); };
  size_t at = text.find(word, from);
  while (at != std::string_view::npos && !(endsName(at - 1) && endsName(at + word.size())))
    at = text.find(word, at + 1);
  return at;
}

std::string replaceAll(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (size_t at = 0; (at = text.find(from)) != std::string_view::npos;) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string_view trimStart(std::string_view text) {
  while (!text.empty() && isBlank(text.front()))
    text.remove_prefix(1);
  return text;
}

std::string_view trimEnd(std::string_view text) {
  while (!text.empty() && isBlank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::string_view trim(std::string_view text) { return trimEnd(trimStart(text)); }

std::vector<std::string_view> splitLines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (size_t begin = 0; begin < text.size();) {
    const size_t end = std::min(text.find('\n', begin), text.size());
    lines.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return lines;
}

size_t utf8Length(std::string_view text) {
  if (text.empty())
    return 0;
  const auto *bytes = reinterpret_cast<const llvm::UTF8 *>(text.data());
  if (*bytes < 0x80)
    return 1;
  return llvm::isLegalUTF8Sequence(bytes, bytes + text.size()) ? llvm::getNumBytesForUTF8(*bytes)
                                                               : 0;
}

bool isUtf8(std::string_view text) {
  while (const size_t length = utf8Length(text))
    text.remove_prefix(length);
  return text.empty();
}

std::string legacyToUtf8(std::string_view text) {
  if (isUtf8(text))
    return std::string(text);
  std::string result;
  while (!text.empty()) {
    const size_t length = utf8Length(text);
    if (length != 0)
      result += text.substr(0, length);
    else
      appendCodePoint(result, fromWindows1252(text[0]));
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

std::string decodeText(std::string_view bytes, LegacyText legacy) {
  const std::optional<std::string> wide = fromUtf16(bytes);
  std::string_view text = wide ? std::string_view(*wide) : bytes;
  if (contains(text, '\0'))
    return std::string(bytes);
  if (startsWith(text, "\xef\xbb\xbf"))
    text.remove_prefix(3);
  return legacy == LegacyText::Keep ? withLfLineEnds(text) : withLfLineEnds(legacyToUtf8(text));
}

} // namespace yf
