// One production of a DSL at one hole: the C that the compiler is asked about, and the pattern that
// its answer means.
#pragma once

#include "analysis/Sketch.h"
#include "dsl/DslFile.h"

namespace yf::dsl {

/// A production's code with a value of the right type in each place.
struct DslQuery {
  const DslProduction *production = nullptr;
  std::string text;
  std::vector<Range> places; ///< For each of DslProduction::places.

  /// The place in the DSL file.
  Range toFile(Range range) const;
};

/// None if the hole lacks an argument, or the $$, that the production names.
std::optional<DslQuery> makeQuery(const Sketch &sketch, const Hole &hole, const DslSection &section,
                                  const DslProduction &production);

/// Reads the compiler's answer as a production for a nonterminal of the space, whose types are set.
/// The variables that it names must be parameters of the hole. Throws a located Failure for code
/// that has the wrong type, or that no term can express.
Production readPattern(const SourcePtr &file, const Hole &hole, const Space &space,
                       const Type *type, const DslQuery &query, const analysis::Syntax &block);

} // namespace yf::dsl
