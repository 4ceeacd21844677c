#include "analysis/Check.h"

#include "analysis/Clang.h"
#include "analysis/Marks.h"

namespace yf {

std::vector<bool> findIllTyped(Job &job, Builder &builder, const std::string &grammarText,
                               const std::vector<Range> &ranges) {
  Marks marks;
  std::vector<Marks::Span> spans;
  std::vector<Edit> edits;
  for (const Range range : ranges) {
    const Marks::Span span{marks.add(range.begin), marks.add(range.end)};
    edits.push_back({{range.begin, range.begin}, Marks::comment(span.open)});
    edits.push_back({{range.end, range.end}, Marks::comment(span.close)});
    spans.push_back(span);
  }
  const ParsedUnit unit(builder.generate(applyEdits(grammarText, std::move(edits))));
  job.checkAlive();
  marks.place(unit.source.parserText);

  std::vector<bool> isIllTyped;
  for (const Marks::Span span : spans) {
    const std::optional<Range> range = marks.rangeOf(span);
    isIllTyped.push_back(range && unit.complaintIn(*range));
  }
  return isIllTyped;
}

} // namespace yf
