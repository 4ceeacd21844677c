// Code that is pointless or wrong by its shape alone, whatever stands around it.
#pragma once

#include "code/Template.h"

namespace yf::prior {

/// Of the tree's own template; its parts are not looked into.
bool isPointless(const Tree &tree);
/// Whether the statement overwrites all that the one before it has done.
bool undoesAssignment(const Tree &statement, const Tree &before);
/// Neighbouring ifs with one condition that do the same thing in the same arm, and so do it twice.
unsigned countRepeatedArms(const Tree &code);
/// A call of the library that only works out a number, such as abs.
bool isPureCall(const Tree &tree);
/// A member of a container that changes nothing, such as size.
bool isLookUp(const Tree &tree);
/// A call of the library that only prints, and whose result nobody computes with, such as puts.
bool isPlainPrint(const Tree &tree);

bool isConstant(const Tree &tree);

/// New stores into $$, or a field of it, that the action always overwrites before it reads them.
unsigned countDeadStores(const Tree &action);
bool isSwitch(const Tree &tree);

} // namespace yf::prior
