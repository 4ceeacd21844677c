// The edits of rules that are worth putting to Bison, by what is wrong.
#pragma once

#include "rules/Samples.h"

namespace yf::rules {

/// For sentences that are refused: a new alternative, or one in the place of a narrower one; or, if
/// the rules derive them, a change that does away with the conflict.
Proposals proposeForRefusals(Job &job, const LrGrammar &parser, const Samples &samples);

/// For sentences that are misread: a recursion that goes the other way.
Proposals proposeTurns(const LrGrammar &parser, const Samples &samples);

} // namespace yf::rules
