// Why an example does not parse: a token that no rule takes, a conflict, or a slip of the lexer.
#pragma once

#include "explain/ParsedExamples.h"

namespace yf::explain {

struct SyntaxError {
  Diagnostics diagnostics;        ///< An error at the example, and notes with the evidence.
  std::optional<Cause> lexerSlip; ///< If other tokens for the same text would parse.
  /// The program goes on after it, or a script may well have meant it.
  bool mayBeMeant = false;
  bool isOfSuite =
      false; ///< Of a script with inputs of its own, which most likely has some bad ones.
};

/// That of the shortest example that should parse and does not.
std::optional<SyntaxError> findSyntaxError(ParsedExamples &parsed);

/// Notes, if each failing example comes to a conflict that no precedence settles, and that no
/// passing example comes to.
Diagnostics findDecidingConflict(ParsedExamples &parsed);
/// Whether each comes to such a conflict, however it is settled.
bool hasOwnConflicts(ParsedExamples &parsed);

} // namespace yf::explain
