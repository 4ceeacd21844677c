// Uses of a template that its types allow, but that the compiler or the library does not.
#pragma once

#include "components/Catalog.h"

namespace yf::components {

/// Whether the top of the tree, given its children, is all but sure not to compile or to go wrong.
bool cannotWork(Catalog &catalog, const Tree &tree);

/// Whether the call spells out the type of a container, where braces alone would do.
bool namesTypeNeedlessly(Catalog &catalog, const Tree &call);

/// Whether that child is a $n or a local that is left empty.
bool movesFrom(const Sketch &sketch, const Tree &tree, size_t position);

/// Whether an object that is still as its default constructor left it is of any use in the blank.
bool suitsEmptyObject(const Template &form, size_t position, const Type *type);

} // namespace yf::components
