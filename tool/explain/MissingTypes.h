// Symbols that have no type, so that no hole can carry their values.
#pragma once

#include "explain/ParsedExamples.h"

namespace yf::explain {

struct MissingTypes {
  Diagnostics warnings;
  std::set<unsigned> holes; ///< Of the rules that have such a symbol.
};

/// Those that stand between a hole that has a value to build and some text of an input that its
/// expected output has too.
MissingTypes findMissingTypes(ParsedExamples &parsed);

/// For a grammar that Bison refuses: notes on the types that it lacks, and on stale references.
Diagnostics explainRefusedGrammar(const Grammar &grammar, const std::vector<std::string> &lexers);

} // namespace yf::explain
