// Integer terms with any constants, such as "a / 45 % 45" and "(a & 0x5b) * 371 + b". The schemas
// of one size are tried in rounds. A round drops those that it refutes, and the next gives the few
// that are left much more work each.
#pragma once

#include "numbers/Effort.h"
#include "numbers/Simplify.h"
#include "numbers/Slot.h"

namespace yf::numbers {

/// Calls `accept` with terms of that many operators that meet the points and that the evidence,
/// in bits, can vouch for. Ends soon after it has accepted one, and says whether it did.
bool fitSchemas(const Slot &slot, const Points &points, double evidence, unsigned operators,
                Budget &budget, TermTest accept);

} // namespace yf::numbers
