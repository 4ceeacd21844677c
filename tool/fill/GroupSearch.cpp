#include "fill/GroupSearch.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::fill {

GroupSearch::GroupSearch(search::SearchTools &tools, judge::HoleSet holes,
                         const judge::Cases &cases, const Completion &current)
    : cases(cases), state{tools, {std::move(holes), {}, current}, this->cases, current} {
  for (unsigned hole : group.holes)
    group.frozen[hole] = nullptr;
  for (judge::Case *subject : cases)
    if (subject->reachesAnyOf(group.holes) && subject->isReady(group.frozen, group.holes))
      group.cases.push_back(subject);
  judge::sortEasiestFirst(group.cases);

  numbers::Unknowns unknowns{group.frozen};
  for (unsigned hole : group.holes)
    if (std::optional<numbers::Shape> shape = search::numericShape(tools, hole, cases))
      unknowns.add(hole, *shape);
  if (unknowns.holes.size() == group.holes.size())
    state.numeric =
        std::make_unique<numbers::ShapeSearch>(tools.context, group, std::move(unknowns));
  activateFirstCases();
  engines = makeEngines(state);
}

void GroupSearch::activateFirstCases() {
  // Cases that lean on no frozen term steer first: they cannot mislead.
  bool takesAll = state.tools.context.options.strategy == judge::Strategy::AllAtOnce;
  size_t perHole = state.numeric ? 8 : 1;
  std::map<unsigned, size_t> counts;
  std::map<unsigned, size_t> isolating;
  for (bool mayLean : {false, true})
    for (judge::Case *subject : group.cases) {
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

std::optional<judge::Finding> GroupSearch::attempt(unsigned stage) {
  for (const std::unique_ptr<GroupEngine> &engine : engines)
    if (std::optional<judge::Finding> finding = engine->attempt(stage))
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

} // namespace yf::fill
