// Actions whose $n were left as they stood when their rule gained or lost a symbol.
#pragma once

#include "rules/RuleText.h"

namespace yf::rules {

/// The ways to renumber a rule's references so that each names a value, and fewer values are left
/// unread unless one names none now. Likeliest first.
Proposals proposeRenumberings(const RuleText &text, int rule);

/// Whether a $n of the rule names no value.
bool hasStaleReference(const Grammar &grammar, int rule);

} // namespace yf::rules
