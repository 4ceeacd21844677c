// Outputs that depend on the order of floating-point operations more than on an action's meaning.
#pragma once

#include <string_view>

namespace yf::inputs {

/// Whether the output holds a number that is not finite, or has more digits than a double keeps.
bool isUnstable(std::string_view output);
/// Whether the outputs differ, but only by one in the last digit of numbers with a point.
bool differsByRounding(std::string_view left, std::string_view right);

} // namespace yf::inputs
