// What outlives the search for one group of holes.
#pragma once

#include "judge/Judge.h"
#include "numeric/Slot.h"
#include "search/CodeSpace.h"
#include "sygus/Solver.h"

namespace yf {

struct SearchTools {
  SearchTools(const SearchContext &given, components::Catalog &catalog)
      : context(given), shapes(context.sketch), solver(context.job, context.options.queryDirectory),
        judge(context), code(context.sketch, catalog) {}

  SearchContext context;
  Shapes shapes;
  Solver solver;
  SolverAnswer solverProblem;
  Judge judge;
  CodeSpace code;
};

/// The shape of a number or a struct of numbers; none for other holes.
std::optional<Shape> numericShape(SearchTools &tools, unsigned hole, const Cases &cases);

} // namespace yf
