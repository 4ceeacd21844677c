// The members of the standard containers and strings. libclang does not list the members of an
// instantiated template, so their signatures come from the standard.
#pragma once

#include "analysis/Declarations.h"
#include "analysis/TypeTable.h"

namespace yf::analysis {

/// For each such type that the table holds.
void addLibraryMembers(TypeTable &types, Declarations &declarations);

} // namespace yf::analysis
