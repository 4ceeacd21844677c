// What the first difference between a printed and an expected output says about wrong constants.
#pragma once

#include "spec/Example.h"

namespace yf {

struct Clue {
  Clue(const Example &example, const ProcessResult &result);

  /// Text that would mend the difference if it stood where this piece of a literal was printed.
  std::vector<std::string> replacementsFor(const std::string &piece) const;
  /// Values that would mend it if this constant was printed, added or multiplied.
  std::vector<long double> replacementsFor(long double constant) const;

  /// The line that differs, with its newline.
  std::string expectedLine() const;

  std::string errorText; ///< What a failing run must say, if anything.
  std::string expected, printed;
  size_t position = 0; ///< Of the first difference.
};

} // namespace yf
