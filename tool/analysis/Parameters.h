// What each hole is handed besides its arguments, and the fields that its term can read.
#pragma once

#include "analysis/Pass.h"

namespace yf::analysis {

/// Whether Bison accepts $$ in the action.
bool hasTypedResult(const Grammar &grammar, const Action &action);

/// Completes Hole::parameters, which so far has the arguments, and fills in Hole::inputs.
/// `requested` holds the names given with --use, each a query at every hole.
void completeParameters(Pass &pass, const std::vector<std::string> &requested);

/// Fills in Hole::inputs from the parameters.
void setInputs(Hole &hole);

/// Makes a variable that a DSL names a parameter, if it is none yet. This renumbers the
/// inputs that are fields.
void requestVariable(Hole &hole, const Syntax &variable);

} // namespace yf::analysis
