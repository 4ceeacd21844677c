// Finds the prompts and banners in a program's outputs.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace yf {

/// Pieces of text, each within one line, that start or end everything printed and that nothing
/// expected has. `isFixed` tells whether the program prints a text whatever the search may do.
std::vector<std::string> findStrayTexts(const std::vector<std::string> &expected,
                                        std::vector<std::string> printed,
                                        const std::function<bool(const std::string &)> &isFixed);

} // namespace yf
