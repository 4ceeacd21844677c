// Faults in how the program is run or its output is compared, which no action can cause or cure.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

/// Throws a Failure with the line to paste for a prompt or banner, a stray exit status, a crash
/// before the parser starts, or examples that fail only for want of --verbatim.
void checkSetup(const Testbed &testbed, const std::vector<run::Trial> &runs);
/// The part of that which is about a program that does not end, whatever its input.
void checkEnding(const FirstRuns &first);

} // namespace yf::explain
