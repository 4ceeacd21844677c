// The lines and columns around offsets of a text.
#pragma once

#include "support/Source.h"

namespace yf::rewrite {

/// The column after this start of a line, from 0.
size_t widthOf(std::string_view start);
/// The white space that leads from one column to another.
std::string padding(size_t from, size_t to, bool usesTabs);

class Lines {
public:
  explicit Lines(const std::string &text) : text(text) {}

  size_t start(size_t offset) const { return text.rfind('\n', offset - 1) + 1; }
  /// Before the carriage return, if there is one.
  size_t end(size_t offset) const;
  std::string newline(size_t offset) const;
  std::string before(size_t offset) const;
  std::string after(size_t offset) const;
  /// The blanks and tabs that end at the offset.
  std::string gapBefore(size_t offset) const;
  size_t column(size_t offset) const { return widthOf(before(offset)); }
  bool isFirst(size_t offset) const;
  /// Whether no more than a comment follows.
  bool isLast(size_t offset) const;
  /// What goes between the statement at `near` and a new one, given where all in its block begin.
  std::string separator(size_t near, const std::vector<size_t> &siblings) const;

private:
  const std::string &text;
};

} // namespace yf::rewrite
