// What the user's own expressions mean, read from their syntax trees.
#pragma once

#include "analysis/Syntax.h"

#include <optional>

namespace yf::analysis {

struct Arithmetic {
  TermPtr term; ///< Input i stands for leaves[i]. Has the type of the node, or is a Bool.
  /// The largest parts that are not arithmetic themselves, in the order of the text: references,
  /// variables, fields, calls, holes, assignments, comparisons of pointers. Each is a number. The
  /// same text twice is two leaves. A leaf below ?:, && or || is not always evaluated.
  std::vector<const Syntax *> leaves;
};

/// Reads operators, casts, libm calls and constants over numbers. None if the node is not a number
/// or would be a leaf itself.
std::optional<Arithmetic> readArithmetic(const Syntax &node);

/// The libm function that the node calls, if it does.
const MathFunction *calledMath(const Syntax &node);

/// The operator of a Unary, Binary or Conditional node, if terms have it.
std::optional<Op> operatorOf(const Syntax &node);

/// Whether the node's own operation may change anything, whatever its children do.
bool isEffect(const Syntax &node);

/// Whether evaluating it may change anything: an assignment, ++, --, a hole, a jump, or a call
/// other than of libm or of a few well-known pure functions.
bool hasSideEffects(const Syntax &node);

} // namespace yf::analysis
