// Turns a --dsl file into the search space of each hole that it serves.
#pragma once

#include "analysis/DslFile.h"
#include "analysis/Pass.h"

namespace yf {

class Dsl {
public:
  /// Throws a Failure if the file is malformed, or names a hole that the grammar lacks.
  Dsl(SourcePtr file, const Grammar &grammar);

  /// Adds the queries that type the productions at each hole, whose own types are known by now.
  /// Returns whether there are any.
  bool plan(const Sketch &sketch, ProbePlan &plan) const;
  /// Sets Hole::dsl, in a pass that has those queries.
  void apply(Pass &pass) const;

private:
  const DslSection *sectionFor(const Hole &hole) const;

  SourcePtr file;
  std::vector<DslSection> sections;
};

} // namespace yf
