// Finds each rule of a grammar in its lock, wherever it has moved.
#pragma once

#include "lock/LockFile.h"

namespace yf::lock {

/// For each rule of the grammar's outline, the lock's. Both have as many symbols and mid-rule
/// actions, in the same order. If the symbols differ, no other pair would do as well.
std::vector<std::optional<size_t>> matchRules(const Outlined &grammar, const Outlined &lock);

} // namespace yf::lock
