// Turns a --dsl file into the search space of each hole that it serves.
#pragma once

#include "analysis/SpaceSource.h"
#include "dsl/DslFile.h"

namespace yf::dsl {

class Dsl : public analysis::SpaceSource {
public:
  /// Throws a Failure if the file is malformed, or names a hole that the grammar lacks.
  Dsl(SourcePtr file, const Grammar &grammar);

  bool plan(const Sketch &sketch, analysis::ProbePlan &plan) const override;
  void apply(analysis::Pass &pass) const override;

private:
  const DslSection *sectionFor(const Hole &hole) const;

  SourcePtr file;
  std::vector<DslSection> sections;
};

} // namespace yf::dsl
