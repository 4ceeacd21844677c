// The diagnosis that comes before any search, from the first run of each example.
#pragma once

#include "explain/MissingTypes.h"

namespace yf::explain {

Diagnostics asNotes(Diagnostics diagnostics);

/// Throws for a crash or a token's value that no edit of the grammar can mend, and shows any other
/// at once. Returns whether it suspects the lexer.
bool reportCrashesAndValues(ParsedExamples &parsed);

/// The same for a fill, which also stops at a fault of the set-up, and at an example that cannot
/// parse whatever its holes hold.
MissingTypes diagnoseFill(const Testbed &testbed, const std::vector<run::Trial> &runs);

/// Notes on why a grammar with no holes fails. This builds it and runs the examples.
Diagnostics diagnoseFailures(const Testbed &testbed);

} // namespace yf::explain
