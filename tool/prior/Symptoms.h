// What the way in which examples fail says about the code that they lack.
//
// No program runs when the weights are fitted, so these odds are set by reasoning. Each is the
// logarithm of how much likelier the symptom is with such a fault than with another.
#pragma once

#include "code/Template.h"

namespace yf::prior {

/// What most of the failing examples have in common.
enum class Symptom {
  Unknown,
  Crash,
  MissingError,  ///< An error is expected, and the run succeeds.
  WrongError,    ///< An error is expected, and it is another.
  UnwantedError, ///< The run fails, and should not.
  MissingOutput, ///< All that is printed is expected, and more.
  WrongOutput
};

/// For writing this template anew, as a statement.
float oddsOfStatement(Symptom symptom, const Template &form);
/// For replacing a part of the action: a whole statement, or what stands in its condition.
float oddsOfReplacing(Symptom symptom, const TreePtr &body, const TreePath &path);
float oddsOfInserting(Symptom symptom);

/// By its name.
bool reportsError(const Template &form);
/// Whether any part of it does.
bool holdsReport(const Tree &tree);

} // namespace yf::prior
