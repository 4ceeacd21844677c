// The search for terms that call the user's code, and so can be judged only by running it. It takes
// turns between listing terms, likeliest first, and changing the terms whose output came closest.
#pragma once

#include "synth/Group.h"
#include "synth/Slot.h"
#include "synth/TermProposer.h"

namespace yf {

class RunSearch {
public:
  /// `earlier` may hold terms that the group's holes had before they were thawed.
  RunSearch(Workbench &bench, Shapes &shapes, Group &group, const Completion &earlier);

  /// Goes on until it has tried this many candidates in all.
  std::optional<Finding> run(unsigned candidates);
  unsigned triedCount() const { return tried; }

private:
  /// A proposal for each hole of the group.
  using Choice = Proposals;
  struct Change {
    size_t hole;
    Proposal proposal;
  };
  /// A choice that has been run.
  struct Attempt {
    Choice choice;
    std::vector<CaseRun> outcomes; ///< For the active cases, up to the first that it fails.
    unsigned distance = 0;
    std::optional<std::vector<Change>> changes;
    size_t changesTried = 0;

    size_t passedCount() const;
  };

  Completion complete(const Choice &choice) const;
  bool isFresh(const Choice &choice);
  std::optional<Choice> nextListed();
  std::optional<Choice> nextChange();
  std::vector<Change> changesOf(const Attempt &attempt);
  Attempt judge(Choice choice) const;
  bool meetsAll(Attempt &attempt);
  Finding polish(Attempt best);

  Workbench &bench;
  Group &group;
  std::vector<unsigned> holes;
  std::deque<TermProposer> proposers;
  std::deque<Choice> seeds;
  /// Positions in each proposer's list, by total rank.
  std::set<std::pair<unsigned, std::vector<size_t>>> frontier;
  std::set<std::string> seen;
  std::deque<Attempt> attempts;
  unsigned tried = 0;
  unsigned turn = 0;
};

} // namespace yf
