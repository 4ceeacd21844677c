// What the way in which examples fail says about the code that they lack.
#pragma once

#include "prior/Features.h"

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
void addSymptomOfStatement(Symptom symptom, const Template &form, Score &score);
/// For replacing a part of the action: a whole statement, or what stands in its condition.
void addSymptomOfReplacing(Symptom symptom, const TreePtr &body, const TreePath &path,
                           Score &score);
bool lacksStatement(Symptom symptom);

/// Both go by its name.
bool prints(const Template &form);
bool reportsError(const Template &form);
/// Whether any part of it reports an error.
bool holdsReport(const Tree &tree);

} // namespace yf::prior
