// What outlives the search for one group of holes.
#pragma once

#include "judge/Judge.h"
#include "numbers/Shape.h"
#include "search/CodeSpace.h"
#include "search/Dissent.h"
#include "smt/Solver.h"

namespace yf::search {

struct SearchTools {
  SearchTools(const judge::SearchContext &given, components::Catalog &catalog)
      : context(given), shapes(context.sketch), solver(context.job, context.options.queryDirectory),
        judge(context), code(context.job, context.sketch, catalog) {}

  judge::SearchContext context;
  numbers::Shapes shapes;
  smt::Solver solver;
  smt::SolverAnswer solverProblem;
  judge::Judge judge;
  CodeSpace code;
  std::optional<Dissent> dissent; ///< The cheapest that the last search for code has met.
};

/// The shape of a number or a struct of numbers; none for other holes.
std::optional<numbers::Shape> numericShape(SearchTools &tools, unsigned hole,
                                           const judge::Cases &cases);

} // namespace yf::search
