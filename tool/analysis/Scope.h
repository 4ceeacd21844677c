// What the generated parser declares before its actions, and where those actions are.
#pragma once

#include "analysis/Clang.h"

#include <map>

namespace yf::analysis {

struct Scope {
  /// `braces` holds the offset of each action's opening brace in the parser, sorted.
  Scope(const ParsedUnit &unit, const std::vector<size_t> &braces);

  /// The functions, overloads and templates that a name, qualified or not, may stand for.
  Cursors functionsNamed(const std::string &name) const;
  /// The parser's %parse-params.
  Cursors parserParameters() const;

  std::multimap<std::string, CXCursor> functions; ///< By unqualified name.
  std::map<std::string, CXCursor> macros;
  std::vector<std::string> otherNames; ///< The user's variables and enumerators.
  Cursors typedefs;                    ///< The user's own.
  CXCursor tokenEnum = clang_getNullCursor();
  CXCursor parserFunction = clang_getNullCursor();
  std::map<size_t, CXCursor> actions; ///< By the offset of the opening brace.
                                      /// Where each use of a macro in the actions begins and ends.
  std::map<size_t, size_t> expansions;
};

} // namespace yf::analysis
