#include "search/GroupSearch.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {

GroupSearch::GroupSearch(SearchTools &tools, HoleSet holes, const Cases &cases,
                         const Completion &current)
    : cases(cases), state{tools, {std::move(holes), {}, current}, this->cases, current} {
  for (unsigned hole : group.holes)
    group.frozen[hole] = nullptr;
  for (Case *subject : cases)
    if (subject->reachesAnyOf(group.holes) && subject->isReady(group.frozen, group.holes))
      group.cases.push_back(subject);
  sortEasiestFirst(group.cases);

  Unknowns unknowns{group.frozen};
  for (unsigned hole : group.holes)
    if (std::optional<Shape> shape = numericShape(tools, hole, cases))
      unknowns.add(hole, *shape);
  if (unknowns.holes.size() == group.holes.size())
    state.numeric = std::make_unique<ShapeSearch>(tools.context, group, std::move(unknowns));
  activateFirstCases();
  engines = makeEngines(state);
}

void GroupSearch::activateFirstCases() {
  // Cases that lean on no frozen term steer first: they cannot mislead.
  bool takesAll = state.tools.context.options.strategy == Strategy::AllAtOnce;
  size_t perHole = state.numeric ? 8 : 1;
  std::map<unsigned, size_t> counts;
  std::map<unsigned, size_t> isolating;
  for (bool mayLean : {false, true})
    for (Case *subject : group.cases) {
      bool leans = llvm::any_of(subject->holes, [&](unsigned hole) { return group.frozen[hole]; });
      bool isWanted = llvm::any_of(subject->holes, [&](unsigned hole) {
        return group.holes.count(hole) &&
               counts[hole] < (mayLean && isolating[hole] >= 2 ? 0 : perHole);
      });
      if (leans != mayLean || !(isWanted || takesAll))
        continue;
      group.activate(subject);
      for (unsigned hole : subject->holes) {
        ++counts[hole];
        isolating[hole] += !leans;
      }
    }
}

std::optional<Finding> GroupSearch::attempt(unsigned stage) {
  for (const std::unique_ptr<GroupEngine> &engine : engines)
    if (std::optional<Finding> finding = engine->attempt(stage))
      return finding;
  return std::nullopt;
}

std::string GroupSearch::describeProgress() const {
  std::string text;
  for (const std::unique_ptr<GroupEngine> &engine : engines)
    if (const std::string own = engine->describeProgress(); !own.empty())
      text += (text.empty() ? "" : ", and ") + own;
  return text;
}

} // namespace yf
