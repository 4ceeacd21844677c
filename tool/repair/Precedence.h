// Edits of %left, %right and %prec that would regroup the failing examples.
#pragma once

#include "repair/Grouping.h"

namespace yf::repair {

/// Likeliest first, and no two that group the examples alike. None of them adds a conflict: each
/// leaves every token that has a precedence with one, and ties only on a %left or %right line.
std::vector<std::vector<Edit>> proposePrecedenceEdits(const Grammar &grammar,
                                                      const GroupingEvidence &evidence);

} // namespace yf::repair
