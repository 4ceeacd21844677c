// Trees as the C that a person would type.
#pragma once

#include "code/Print.h"

namespace yf {

class TreePrinter {
public:
  /// `numbers` has the code of each Computed part, in the order of the text.
  TreePrinter(const PrintStyle &style, std::vector<Code> numbers)
      : style(style), numbers(std::move(numbers)), target(style.target) {}

  /// An expression, or a statement without its last semicolon.
  Code print(const Tree &tree);
  /// The same, where its value is taken. One that cannot be copied is moved.
  Code handOver(const Tree &tree);
  /// With its semicolon or closing brace.
  std::string statement(const Tree &tree);
  /// The code of a child, as the blank at that position needs it.
  std::string inBlank(const Template &form, size_t position, const Tree &child);

private:
  Code fill(const Tree &tree);
  Code printIf(const Tree &tree);
  Code printJoin(const Tree &tree);
  Code printChecked(const Tree &tree);
  std::string body(const Tree &block, bool needsBraces);
  Code joinWithSprintf(const Tree &tree);

  const PrintStyle &style;
  std::vector<Code> numbers;
  size_t nextNumber = 0;
  std::string target;
};

/// Whether the child is a value that cannot be copied, in a blank that takes it for good. It is
/// then written in std::move, so that is no decision of the search.
bool isHandedOver(const Template &form, size_t position, const Tree &child);

/// Whether a statement that is written like this still needs a semicolon.
bool needsSemicolon(std::string_view statement);

} // namespace yf
