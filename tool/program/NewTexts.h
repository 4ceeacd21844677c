// The string literals that the search has written, which the tool hands over at run time. So
// candidates that differ only in those share a version, and text that is read off an output can be
// tried with no build.
#pragma once

#include "term/Template.h"

namespace yf::program {

/// The same for trees that differ only in their new strings, and not in a format's conversions.
uint64_t hashWithoutNewTexts(const Tree &tree);
/// Their bytes in the order of the code, each with a null character after it.
std::string newTextsOf(const Tree &tree);
/// The tree as it is compiled: in the place of each, code that fetches it.
TreePtr fetchingNewTexts(const TreePtr &tree, unsigned hole);

} // namespace yf::program
