// Reads the value of a constant expression.
#pragma once

#include "analysis/TypeTable.h"
#include "code/Term.h"

namespace yf::analysis {

/// The value of a literal, an enumerator, a null pointer or an expression over such, to be written
/// as `spelling`. Null if the expression is none of these.
TermPtr readConstant(CXCursor expression, const std::string &spelling, TypeTable &types);

/// Whether it is NULL, nullptr, or zero cast to a pointer.
bool isNullPointer(CXCursor expression);

} // namespace yf::analysis
