// Sums such as "a * 3600 + b * 60 + c". cvc5 would need minutes to list its way to one, but solves
// for the coefficients at once when it is told the shape.
#pragma once

#include "sygus/Solver.h"

#include <unordered_map>

namespace yf::sygus {

class AffineQuery {
public:
  /// None unless the space of each unknown holds every such sum.
  static std::optional<AffineQuery> of(const Query &original, bool hasOffset);

  /// The terms for the original unknowns. None if the constraints are too few to vouch for that
  /// many constants.
  std::optional<Terms> assemble(const Terms &coefficients) const;

  Query query; ///< Has one unknown constant for each coefficient.

private:
  struct Sum {
    const Type *result = nullptr;
    const Type *type = nullptr;
    Terms parts; ///< Over the inputs; null for the offset.
    unsigned firstCoefficient = 0;
  };

  TermPtr rewrite(const TermPtr &term, std::unordered_map<const Term *, TermPtr> &done) const;

  std::vector<Sum> sums;
};

} // namespace yf::sygus
