// Turns Bison's messages into diagnostics that point into the user's file.
#include "grammar/Bison.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace yf {
namespace {

class MessageParser {
public:
  MessageParser(std::string_view copyName, const SourcePtr &file)
      : copyName(copyName), file(file), lines(splitLines(file->text)) {}

  void readLine(llvm::StringRef line) {
    // This one comes last, if Bison gets that far, and would have the copy updated.
    if (line.contains("fix-its can be applied"))
      return;
    llvm::StringRef rest = line;
    if (!rest.consume_front(copyName) || !rest.consume_front(":")) {
      if (!messages.empty())
        messages.back().detail += line.str() + "\n";
      return;
    }
    Diagnostic &message = messages.emplace_back();
    message.where = takePlace(rest);
    rest = rest.ltrim(": ");
    message.severity = takeSeverity(rest);
    message.message = rest.ltrim().str();
  }

  Diagnostics messages;

private:
  static Severity takeSeverity(llvm::StringRef &text) {
    if (text.consume_front("error:") || text.consume_front("fatal error:"))
      return Severity::Error;
    if (text.consume_front("warning:"))
      return Severity::Warning;
    text.consume_front("note:");
    return Severity::Note;
  }

  /// In the C locale a column is a byte, but for tabs and for control characters, which take none.
  size_t offsetOf(size_t line, size_t column) const {
    if (line == 0 || line > lines.size())
      return trimEnd(file->text).size();
    const std::string_view text = lines[line - 1];
    size_t at = 0;
    for (size_t reached = 1; at < text.size() && reached < column; ++at) {
      if (text[at] == '\t')
        reached += 8 - (reached - 1) % 8;
      else if (static_cast<unsigned char>(text[at]) >= ' ')
        ++reached;
    }
    return text.data() - file->text.data() + at;
  }

  /// "3", "3.5", "3.5-9" or "3.5-4.2".
  Location takePlace(llvm::StringRef &text) const {
    size_t line = 0;
    size_t column = 1;
    if (text.consumeInteger(10, line))
      return Location::whole(file);
    if (text.consume_front("."))
      text.consumeInteger(10, column);
    const size_t begin = offsetOf(line, column);
    if (text.consume_front("-") && !text.consumeInteger(10, column) && text.consume_front(".")) {
      line = column;
      text.consumeInteger(10, column);
    }
    return {file, {begin, std::max(begin, offsetOf(line, column + 1))}};
  }

  std::string_view copyName;
  const SourcePtr &file;
  std::vector<std::string_view> lines;
};

} // namespace

Diagnostics parseBisonMessages(std::string_view text, std::string_view copyName,
                               const SourcePtr &file) {
  MessageParser parser(copyName, file);
  for (const std::string_view line : splitLines(text))
    parser.readLine(line);
  return std::move(parser.messages);
}

} // namespace yf
