// Puts the outcome of a repair into words: each fix, each rival, or why there is none.
#pragma once

#include "repair/Search.h"

namespace yf {

Fix makeFix(Bench &bench, const Selection &selection, unsigned candidate);

/// A warning at the first patch of `best` that the rival lacks.
Diagnostic rivalWarning(Bench &bench, const Selection &best, const Selection &rival,
                        const Witness &witness);

/// A warning for a patch that may pass by chance, although no rival was found.
std::optional<Diagnostic> guessWarning(const Bench &bench, const Selection &best,
                                       unsigned candidate, const Fix &fix);

/// The failure for a failing example that the parser rejects, if there is one.
std::optional<Failure> unparsedExample(Bench &bench, const Attempt &closest);
Failure noRepair(Bench &bench, const Attempt &closest);

} // namespace yf
