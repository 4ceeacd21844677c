// Makes an input shorter while it keeps what is interesting about it.
#pragma once

#include "inputs/Hosts.h"
#include "inputs/Lexicon.h"

namespace yf::inputs {

using Interest = std::function<bool(const Stimulus &)>;

/// Calls `holds` at most `attempts` times, never twice on one input. The result is the last input
/// for which it held, or else the sentence's own.
Stimulus shrink(Sentence sentence, const Lexicon &lexicon, const Interest &holds,
                unsigned attempts);

} // namespace yf::inputs
