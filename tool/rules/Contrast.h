// Short sentences that two variants of a grammar treat differently.
#pragma once

#include "rules/Samples.h"

#include <set>

namespace yf::rules {

struct Contrast {
  enum class Kind { Accepted, Refused, Regrouped }; ///< By the second.
  Kind kind = Kind::Accepted;
  std::vector<std::string> tokens; ///< Their names, without the end of input.
};

/// Shortest first. Each rule that only one of them has, or whose conflicts they settle differently,
/// is tried with each rule above and beneath it. `familiar` names the tokens to prefer.
std::vector<Contrast> findContrasts(const LrGrammar &first, const LrGrammar &second,
                                    const std::set<std::string> &familiar);

} // namespace yf::rules
