// Rearranges a term as a person would have written it.
#pragma once

#include "prior/Hints.h"

namespace yf::numbers {

/// Arguments in their order, constants last, sums and products from left to right. Regrouping can
/// change rounding and overflow, so a term is judged after this.
TermPtr tidy(const TermPtr &term, const Hole &hole);

/// The term with its signed arithmetic done in the types of the operands, so that it needs no
/// casts.
TermPtr narrowed(const TermPtr &term);

/// Spells constants by the names that the grammar has for them, and characters as such.
TermPtr nameConstants(const TermPtr &term, const Sketch &sketch, const prior::Hints &hints);

} // namespace yf::numbers
