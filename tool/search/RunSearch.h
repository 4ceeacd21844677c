// The search for terms that call the user's code, and so can be judged only by running it. It takes
// turns between listing terms, likeliest first, and changing the terms whose output came closest.
#pragma once

#include "judge/Group.h"
#include "numeric/Slot.h"
#include "search/Climber.h"

namespace yf {

class RunSearch {
public:
  /// `earlier` may hold terms that the group's holes had before they were thawed.
  RunSearch(SearchContext &context, Shapes &shapes, Group &group, const Completion &earlier);

  /// Goes on until it has tried this many candidates in all.
  std::optional<Finding> run(unsigned candidates);
  unsigned triedCount() const { return tried; }

private:
  /// The runs of the active cases, up to the first that fails.
  using Runs = std::vector<CaseRun>;

  Completion complete(const Choice &choice) const;
  bool isFresh(const Choice &choice);
  std::optional<Climber::Move> nextListed();
  std::optional<Climber::Move> nextChanged();
  Runs judge(const Choice &choice) const;
  bool meetsAll(const Choice &choice, Runs &runs);
  Showing showingOf(const Runs &runs) const;
  Choice simplify(Choice best);
  Finding withRunnersUp(const Choice &best);

  SearchContext &context;
  Group &group;
  std::vector<unsigned> holes;
  std::deque<TermProposer> proposers;
  Climber climber{proposers};
  std::deque<Choice> seeds;
  /// Positions in each proposer's list, by total rank.
  std::set<std::pair<unsigned, std::vector<size_t>>> frontier;
  std::set<std::string> seen;
  unsigned tried = 0;
  unsigned turn = 0;
};

} // namespace yf
