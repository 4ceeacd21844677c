// The rules of a Flex file, read well enough to guess how tokens are spelt and which have values.
#pragma once

#include "lexical/Pattern.h"

namespace yf::lexical {

struct FlexRule {
  Pattern pattern;
  std::string action; ///< For "|", that of the next rule.
};

/// Rules of every start condition. Never fails: what it cannot read it leaves out.
std::vector<FlexRule> readFlexRules(std::string_view text);

} // namespace yf::lexical
