// Finds the type of each hole from its contexts and arguments, and of the code around it.
#pragma once

#include "analysis/Sketch.h"

namespace yf::analysis {

/// Sets each hole's result and Argument parameters, Sketch::argumentTypes, and the types in the
/// actions that waited for them. Holes with implicit arguments must have their argumentTypes
/// already. What only the compiler can tell, once it knows more holes' types, stays null.
/// Throws a Failure if the uses of a name disagree.
void typeHoles(Sketch &sketch);

bool containsHole(const Syntax &node);

/// The type for messages: "'double'".
std::string describeType(const Type *type);

} // namespace yf::analysis
