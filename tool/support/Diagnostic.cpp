#include "support/Diagnostic.h"

#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <array>
#include <unistd.h>

namespace yf {
namespace {

constexpr size_t tabStop = 8;
constexpr size_t excerptLead = 70; ///< Columns shown before the caret on a long line.
constexpr size_t excerptWidth = 120;

/// A character as a terminal may safely show it.
struct Glyph {
  size_t length;
  size_t width;
  std::string shown;
};

Glyph readGlyph(std::string_view text, size_t column) {
  if (text[0] == '\t') {
    const size_t width = tabStop - column % tabStop;
    return {1, width, std::string(width, ' ')};
  }
  const size_t length = std::max<size_t>(utf8Length(text), 1);
  std::string shown = legacyToUtf8(text.substr(0, length));
  const int width = llvm::sys::unicode::columnWidthUTF8(shown);
  if (width < 0)
    return {length, 1, isBlank(text[0]) ? " " : "?"};
  return {length, size_t(width), std::move(shown)};
}

/// Counted from 0, with tabs and wide characters as Bison counts them.
size_t columnAfter(std::string_view text) {
  size_t column = 0;
  while (!text.empty()) {
    const Glyph glyph = readGlyph(text, column);
    column += glyph.width;
    text.remove_prefix(glyph.length);
  }
  return column;
}

/// The line on which a location starts, and the columns that it covers there.
struct MarkedLine {
  std::string_view text;
  Range columns;
};

MarkedLine markLine(const Location &where) {
  const std::string_view text = where.file->text;
  const size_t offset = std::min(where.range.begin, text.size());
  const size_t begin = text.substr(0, offset).rfind('\n') + 1;
  const std::string_view line = text.substr(begin, text.find('\n', offset) - begin);
  const size_t first = columnAfter(line.substr(0, offset - begin));
  const size_t last =
      columnAfter(trimEnd(line).substr(0, std::max(where.range.end, offset) - begin));
  return {trimEnd(line), {first, std::max(last, first + 1)}};
}

/// `style` has the parameters of a terminal's SGR sequence; null leaves the text plain.
std::string styled(std::string_view text, const char *style) {
  return style == nullptr ? std::string(text)
                          : "\33[" + std::string(style) + "m" + std::string(text) + "\33[m";
}

/// By severity, as GCC and Bison have them.
constexpr std::array severityLabels = {"error:", "warning:", "note:"},
                     severityStyles = {"1;31", "1;35", "1;36"};

std::string excerpt(const MarkedLine &line, const std::string &number, const char *style) {
  const size_t caret = line.columns.begin;
  const size_t from = caret + 20 > excerptWidth ? caret - excerptLead : 0;
  const std::string lead = from == 0 ? "" : "...";
  std::string shown = lead;
  std::string_view rest = line.text;
  for (size_t column = 0; !rest.empty() && column < from + excerptWidth;) {
    const Glyph glyph = readGlyph(rest, column);
    if (column >= from)
      shown += glyph.shown;
    else if (column + glyph.width > from)
      shown.append(column + glyph.width - from, ' ');
    column += glyph.width;
    rest.remove_prefix(glyph.length);
  }
  const size_t margin = std::max<size_t>(number.size(), 5);
  const size_t tildes = std::min(line.columns.end, from + excerptWidth) - caret - 1;
  return std::string(margin - number.size(), ' ') + number + " | " + shown +
         (rest.empty() ? "\n" : "...\n") + std::string(margin, ' ') + " | " +
         std::string(lead.size() + caret - from, ' ') +
         styled("^" + std::string(tildes, '~'), style) + "\n";
}

std::string escape(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = utf8Length(text);
    const auto byte = static_cast<unsigned char>(text[0]);
    if (byte == '\n')
      result += "\\n";
    else if (byte == '\t')
      result += "\\t";
    else if (byte == '\r')
      result += "\\r";
    else if (length == 0 || byte < ' ' || byte == 0x7f)
      result += "\\x" + llvm::toHex(llvm::StringRef(text.data(), 1), true);
    else
      result += text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

size_t characterStart(std::string_view text, size_t offset) {
  for (int steps = 0; steps < 3 && (text[offset] & 0xc0) == 0x80; ++steps)
    --offset;
  return offset;
}

} // namespace

Diagnostic error(Location where, std::string message, std::string detail) {
  return {Severity::Error, std::move(where), std::move(message), std::move(detail)};
}

Diagnostic warning(Location where, std::string message, std::string detail) {
  return {Severity::Warning, std::move(where), std::move(message), std::move(detail)};
}

Diagnostic note(Location where, std::string message, std::string detail) {
  return {Severity::Note, std::move(where), std::move(message), std::move(detail)};
}

bool hasError(const Diagnostics &diagnostics) {
  return std::any_of(diagnostics.begin(), diagnostics.end(),
                     [](const Diagnostic &each) { return each.severity == Severity::Error; });
}

std::string render(const Diagnostic &diagnostic, bool inColour) {
  const auto severity = size_t(diagnostic.severity);
  const char *style = inColour ? severityStyles.at(severity) : nullptr;
  const Location where = diagnostic.where.inOriginal();
  std::string place = where.file ? where.file->path : "yacc-fill", below;
  if (where.line() != 0) {
    const MarkedLine line = markLine(where);
    const std::string number = std::to_string(where.line());
    place += ":" + number + "." + std::to_string(line.columns.begin + 1);
    below = excerpt(line, number, style);
  }
  bool isInDiff = false;
  for (const std::string_view line : splitLines(trimEnd(diagnostic.detail))) {
    below.append(line.empty() ? "" : "    ");
    below.append(inColour && isInDiff ? colourDiff(line) : line).append("\n");
    isInDiff = isInDiff || endsWith(line, diffLegend);
  }
  return styled(place + ":", inColour ? "1" : nullptr) + " " +
         styled(severityLabels.at(severity), style) + " " + diagnostic.message + "\n" + below;
}

bool takesColour(int descriptor) {
  const char *refusal = std::getenv("NO_COLOR"), *terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (refusal == nullptr || *refusal == '\0') &&
         terminal != nullptr && std::string_view(terminal) != "dumb";
}

std::string colourDiff(std::string_view diff) {
  std::string text;
  for (const std::string_view line : splitLines(diff)) {
    const char *style = startsWith(line, "--- ") || startsWith(line, "+++ ") ? "1"
                        : startsWith(line, "-")                              ? "31"
                        : startsWith(line, "+")                              ? "32"
                        : startsWith(line, "@@")                             ? "36"
                                                                             : nullptr;
    text.append(styled(line, style)).push_back('\n');
  }
  if (!text.empty() && !endsWith(diff, "\n"))
    text.pop_back();
  return text;
}

std::string quote(std::string_view text) {
  constexpr size_t head = 80;
  constexpr size_t tail = 30;
  if (text.size() <= head + tail + 10)
    return "'" + escape(text) + "'";
  return "'" + escape(text.substr(0, characterStart(text, head))) + "..." +
         escape(text.substr(characterStart(text, text.size() - tail))) + "'";
}

std::string plural(size_t count, std::string_view noun) {
  std::string text = std::to_string(count) + " " + std::string(noun);
  if (count == 1)
    return text;
  if (endsWith(noun, "ry"))
    return text.replace(text.size() - 1, 1, "ies");
  return text + (endsWith(noun, "s") || endsWith(noun, "x") || endsWith(noun, "ch") ? "es" : "s");
}

Failure::Failure(Kind kind, Diagnostics diagnostics)
    : kind(kind), diagnostics(std::move(diagnostics)) {}

Failure Failure::badInput(Location where, std::string message, std::string detail) {
  return {Kind::BadInput, {error(std::move(where), std::move(message), std::move(detail))}};
}

const char *Failure::what() const noexcept {
  return diagnostics.empty() ? "failure" : diagnostics.front().message.c_str();
}

} // namespace yf
