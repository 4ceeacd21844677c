// Edits of %left, %right, %nonassoc and %prec.
#pragma once

#include "rules/Samples.h"

namespace yf::rules {

/// Those that would settle some conflict of each failing example in another way.
Proposals proposePrecedenceEdits(const LrGrammar &parser, const Samples &samples);

/// Those that give a precedence to the tokens of a new rule which have none. They lie before the
/// rules.
Proposals proposeLevelsFor(const LrGrammar &parser, const Samples &samples, int rule);

} // namespace yf::rules
