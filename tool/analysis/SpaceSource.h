// What gives holes a search space of the user's own. The compiler must type its productions.
#pragma once

#include "analysis/Pass.h"

namespace yf::analysis {

class SpaceSource {
public:
  virtual ~SpaceSource() = default;
  /// Adds the queries that type the productions at each hole, whose own types are known by now.
  /// Returns whether there are any.
  virtual bool plan(const Sketch &sketch, ProbePlan &plan) const = 0;
  /// Sets Hole::dsl, in a pass that has those queries.
  virtual void apply(Pass &pass) const = 0;
};

} // namespace yf::analysis
