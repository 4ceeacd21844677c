// Finds the prompts, banners and echoes in a program's outputs.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace yf::explain {

/// Pieces of text, each within one line, that start or end everything printed and that nothing
/// expected has. `isFixed` tells whether the program prints a text whatever the search may do.
std::vector<std::string> findStrayTexts(const std::vector<std::string> &expected,
                                        std::vector<std::string> printed,
                                        const std::function<bool(const std::string &)> &isFixed);

struct PrintedExample {
  std::string input, expected, printed;
};
/// A `tail` command that drops the lines before the answer, if in every output those are the start
/// of `idle`, which an empty input prints, or hold an echo of the input. Else it is empty.
std::string findFilter(const std::vector<PrintedExample> &examples, const std::string &idle);

} // namespace yf::explain
