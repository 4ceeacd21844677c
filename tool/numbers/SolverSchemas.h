// Terms with open constants for the solver to fill. Each is wider than an answer is likely to be,
// so that one query stands for many small terms, and what the answer does not need is taken off
// afterwards.
#pragma once

#include "numbers/Slot.h"

namespace yf::numbers {

struct SolverSchema {
  TermPtr pattern; ///< Over the slot's inputs, with Blank i for constant i.
  std::vector<const Type *> constants;
  Terms conditions; ///< On the blanks. They rule out spellings that are needlessly long.
  bool isNarrow = true;
  /// If set, real constants have this many decimals. Free ones come out at the very edge of what
  /// the examples allow, from where several cannot be rounded one by one.
  std::optional<int> decimals;
};

/// A weighted sum of the inputs.
std::optional<SolverSchema> sumSchema(const Slot &slot, bool hasOffset);

/// Sums, bit fields, thresholds and hashes, quickest first; `withQuotients` adds those that divide
/// by a constant, at which the solver is slow. A DSL gets at most the sums.
std::vector<SolverSchema> solverSchemas(const Slot &slot, bool withQuotients);

} // namespace yf::numbers
