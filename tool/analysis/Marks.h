// Numbered comments that pass through Bison unchanged, and so tell where a piece of an action has
// landed in the generated parser.
#pragma once

#include "support/Source.h"

#include <optional>

namespace yf::analysis {

class Marks {
public:
  /// The text between two marks.
  struct Span {
    size_t open = 0;
    size_t close = 0;
  };

  /// A new mark for this offset in the grammar.
  size_t add(size_t grammarOffset);
  /// What to insert into the grammar for a mark.
  static std::string comment(size_t mark);
  /// Finds the marks in Bison's output. Those in a rule that Bison dropped stay unplaced.
  void place(std::string_view parserText);

  /// Where the mark's comment is in the parser.
  std::optional<Range> rangeOf(size_t mark) const { return marks[mark].inParser; }
  std::optional<Range> rangeOf(Span span) const;
  /// For an offset that lies in a marked action.
  size_t toGrammar(size_t parserOffset) const;
  Range toGrammar(Range range) const { return {toGrammar(range.begin), toGrammar(range.end)}; }

private:
  struct Mark {
    size_t inGrammar = 0;
    std::optional<Range> inParser;
  };
  std::vector<Mark> marks;
  std::vector<std::pair<Range, size_t>> placed; ///< With the grammar offset, in the parser's order.
};

} // namespace yf::analysis
