// The rules of a Flex file, read well enough to guess how tokens are spelt and which have values.
#pragma once

#include "grammar/Pattern.h"
#include "support/Source.h"

namespace yf {

struct FlexRule {
  FlexPattern pattern;
  std::string action; ///< For "|", that of the next rule.
  Range range;        ///< Of the pattern.
};

/// Rules of every start condition. Never fails: what it cannot read it leaves out.
std::vector<FlexRule> readFlexRules(std::string_view text);

} // namespace yf
