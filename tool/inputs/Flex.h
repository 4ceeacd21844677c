// The rules of a Flex file, read only as well as guessing the spellings of tokens needs.
#pragma once

#include "inputs/Pattern.h"

namespace yf::inputs {

struct FlexRule {
  Pattern pattern;
  std::string action; ///< For "|", that of the next rule.
};

/// Rules of every start condition. Never fails: what it cannot read it leaves out.
std::vector<FlexRule> readFlexRules(std::string_view text);

} // namespace yf::inputs
