// The diagnosis that comes before any search, from the first run of each example.
#pragma once

#include "explain/MissingTypes.h"

namespace yf::explain {

Diagnostics asNotes(Diagnostics diagnostics);

/// Throws for a crash or a token's value that no edit of the grammar can mend, and shows any other
/// at once. Returns whether it suspects the lexer.
bool reportCrashesAndValues(ParsedExamples &parsed);

/// What the first runs hold against the chances of a fill.
struct Misgivings {
  MissingTypes missingTypes;
  /// A token's value that no action seems able to mend. That rests on guesses, so it is the verdict
  /// only once a short search has failed.
  Diagnostics wrongValue;

  bool expectNoAnswer() const { return !missingTypes.holes.empty() || !wrongValue.empty(); }
};

/// The same for a fill, which also stops at a fault of the set-up, and at an example that cannot
/// parse whatever its holes hold.
Misgivings diagnoseFill(const Testbed &testbed, const std::vector<run::Trial> &runs);

/// Notes on why a grammar with no holes fails. This builds it and runs the examples.
Diagnostics diagnoseFailures(const Testbed &testbed);

} // namespace yf::explain
