// Code that no careful person would write, whatever the examples say.
#pragma once

#include "prior/Siblings.h"

namespace yf::prior {

/// How many flaws an action has: a value that is used after it is freed, or freed although it is
/// kept; a statement that cannot be reached, has no effect or is undone; an operator that only
/// spells a constant, cancels its operands, or takes a truth value for a number; a local that is
/// never read, not declared, or read before it is set.
unsigned countFlaws(const Siblings &siblings, const Tree &body);
/// Those that no further statement could mend.
unsigned countLastingFlaws(const Siblings &siblings, const Tree &body);

} // namespace yf::prior
