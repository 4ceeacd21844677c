// Code that compiles and may well pass, but that is a mistake unless the grammar has its like.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// Whether this one node is such code, wherever it stands.
bool isUnprecedented(const Siblings &siblings, const Tree &part);

/// Outside a loop or a switch, "break" ends the action, which few grammars rely on.
bool leavesNoLoop(const Siblings &siblings, const Tree &jump);
/// A call for the sake of an object that is then lost, where no sibling loses it.
bool discardsResult(const Siblings &siblings, const Tree &statement);
/// An object that is made only to be tested is lost. A function is taken to make one if the
/// actions, the present one included, use it only for their results.
bool testsNewObject(const Siblings &siblings, const Tree &tree);

} // namespace yf::prior
