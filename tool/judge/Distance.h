// How far a failing run is from its example, so that a search can tell a near miss from a far one.
#pragma once

#include "spec/Example.h"

namespace yf::judge {

/// The words, numbers, signs and line ends of an output.
std::vector<std::string_view> tokensOfOutput(std::string_view text);

constexpr unsigned crashDistance = 1U << 24;

/// Above 0. It counts the tokens, and the pairs of neighbouring tokens and of lines, that one text
/// has more often than the other, which takes linear time. A crash is further than any run that
/// ends by itself.
unsigned distanceOfFailure(const Example &example, const ProcessResult &result);

} // namespace yf::judge
