#include "search/OpenNumbers.h"

#include "numbers/ShapeSearch.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// Each example costs runs to lift, and the search confirms its answer on the others anyway.
constexpr size_t maxCases = 24, casesLiftedAtOnce = 8;

} // namespace

Terms solveNumbers(SearchTools &tools, unsigned hole, const Completion &terms,
                   const judge::Cases &cases, unsigned stage) {
  const Sketch &sketch = tools.context.sketch;
  // The numeric search knows only holes that ask, and only those that have a term.
  judge::SearchContext context = tools.context;
  context.options.choices.assign(terms.size(), 0);
  for (unsigned each = 0; each < terms.size(); ++each)
    if (terms[each] && sketch.holes[each].rule)
      context.options.choices[each] = run::askChoice;
  std::deque<judge::Case> copies;
  judge::Group group{{hole}, {}, terms};
  group.frozen[hole] = nullptr;
  for (const judge::Case *subject : cases) {
    if (!subject->holes.count(hole) || tools.judge.lacksTerm(*subject, terms) ||
        copies.size() == maxCases)
      continue;
    judge::Case &copy = copies.emplace_back(judge::Case{subject->example, subject->traced});
    llvm::copy_if(subject->holes, std::inserter(copy.holes, copy.holes.end()),
                  [&](unsigned each) { return terms[each]; });
    group.cases.push_back(&copy);
  }
  if (group.cases.empty())
    return {};
  group.activate(group.cases[0]);
  numbers::Unknowns unknowns{group.frozen};
  unknowns.add(hole, tools.shapes.around(hole, terms[hole], {}));
  numbers::ShapeSearch search(context, group, std::move(unknowns));
  if (stage == 0 && !search.isLifted())
    return {};
  for (judge::Case *subject :
       llvm::ArrayRef<judge::Case *>(group.cases).take_front(casesLiftedAtOnce))
    group.activate(subject);
  numbers::Effort effort = numbers::stageEfforts[stage];
  effort.runs /= 8;
  effort.schemaWork /= 8;
  std::optional<judge::Finding> finding = search.enumerate(effort);
  if (!finding && stage > 1 && context.options.engine == judge::Engine::Auto && search.isLifted())
    finding = search.solve(tools.solver, 0, tools.solverProblem);
  if (!finding)
    return {};
  Terms solved = {finding->terms[hole]};
  for (const Completion &other : finding->runnersUp)
    solved.push_back(other[hole]);
  return solved;
}

} // namespace yf::search
