// Whether code of some type may stand in a blank. The compiler has the last word, so this may err.
#pragma once

#include "code/Template.h"

namespace yf::components {

enum class Fit : uint8_t {
  None,
  Exact,
  Widened, ///< To a base class, to const, or to a number that holds every value.
  Narrowed,
  Loose ///< Through void *, or from an enum to another.
};

/// By the type alone.
Fit fitOf(const Type *type, const Blank &blank, bool isCxx);
/// Also by what the blank's role asks for, such as a place to assign to.
Fit fitOf(const Template &form, const Blank &blank, bool isCxx);

/// The record that "." or "->" on a value of this type looks into.
const Type *recordOf(const Type *type);

} // namespace yf::components
