#include "analysis/Marks.h"

#include <llvm/ADT/STLExtras.h>

#include <charconv>

namespace yf::analysis {
namespace {
// The blank keeps a slash before the mark from starting a line comment.
constexpr std::string_view opening = " /*yf mark ";
constexpr std::string_view closing = "*/";
} // namespace

size_t Marks::add(size_t grammarOffset) {
  marks.push_back({grammarOffset, std::nullopt});
  return marks.size() - 1;
}

std::string Marks::comment(size_t mark) {
  return std::string(opening) + std::to_string(mark) + std::string(closing);
}

void Marks::place(std::string_view parserText) {
  for (size_t begin = parserText.find(opening); begin != std::string_view::npos;
       begin = parserText.find(opening, begin + 1)) {
    size_t mark = marks.size();
    const char *text = parserText.data();
    const char *end =
        std::from_chars(text + begin + opening.size(), text + parserText.size(), mark).ptr;
    if (mark >= marks.size() || marks[mark].inParser)
      continue;
    const Range range{begin, size_t(end - text) + closing.size()};
    marks[mark].inParser = range;
    placed.emplace_back(range, marks[mark].inGrammar);
  }
}

std::optional<Range> Marks::rangeOf(Span span) const {
  const std::optional<Range> open = rangeOf(span.open), close = rangeOf(span.close);
  if (!open || !close)
    return std::nullopt;
  return Range{open->end, close->begin};
}

size_t Marks::toGrammar(size_t parserOffset) const {
  const auto next = llvm::partition_point(
      placed, [&](const auto &mark) { return mark.first.end <= parserOffset; });
  if (next != placed.end() && (next == placed.begin() || next->first.begin <= parserOffset))
    return next->second;
  if (next == placed.begin())
    return 0;
  const auto &[range, offset] = *std::prev(next);
  const size_t copied = offset + (parserOffset - range.end);
  // Bison's text for a reference, or ours for a hole, may be longer than what it replaces.
  return next != placed.end() && next->second >= offset ? std::min(copied, next->second) : copied;
}

} // namespace yf::analysis
