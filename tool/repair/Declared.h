// The functions and macros that a grammar's own code and headers declare. A slip may have removed
// the only use of one, so the actions do not show them all.
#pragma once

#include "grammar/Grammar.h"

#include <set>

namespace yf {

struct Declared {
  std::string name;
  std::optional<size_t> arity; ///< None for a macro without parentheses.
  bool isDefined = false;
  bool isInHeader = false;
};

/// From the text alone, so the compiler must confirm each use.
std::vector<Declared> findDeclared(const Grammar &grammar);
/// The functions that these files, and the C and C++ files beside the grammar, define.
std::set<std::string> findDefined(const Grammar &grammar, const std::vector<std::string> &sources);
/// The names of the %parse-param parameters.
std::vector<std::string> findParseParameters(const Grammar &grammar);

/// The tokens of a piece of C, without comments. A sign is one character.
std::vector<std::string_view> codeWords(std::string_view code);

/// The code on one line, with one blank for each run of them outside literals.
std::string singleSpaced(std::string_view code);

} // namespace yf
