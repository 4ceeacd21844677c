// The part of a slot's space that the solver is shown. It is quick only on small spaces, and knows
// nothing of libm.
#pragma once

#include "numbers/Slot.h"
#include "smt/Solver.h"

namespace yf::numbers {

enum class Breadth {
  Hinted,     ///< The operators that the rule names.
  Plain,      ///< The four operations on the inputs; for an enum, tests and choices.
  WithMath,   ///< The same, around one call of libm.
  Arithmetic, ///< Also remainders, idioms and the smallest constants.
  Everyday,   ///< Also tests and choices.
  Whole
};

struct SolverSpace {
  smt::UnknownFunction unknown;
  /// What each parameter stands for, over the slot's inputs: first those, then any calls of libm,
  /// whose values the solver is given.
  Terms parameters;
};

/// The breadths that are worth a query for the slot, narrowest first. `isJoint` says that other
/// slots are in the same query.
std::vector<Breadth> breadthsFor(const Slot &slot, bool isJoint);

/// Calls of libm are offered only if they are finite at the points.
SolverSpace makeSolverSpace(const Slot &slot, Breadth breadth, const Points &points);

} // namespace yf::numbers
