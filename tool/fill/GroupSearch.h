// The search for one group of holes: the paper's SynthHoles.
#pragma once

#include "fill/Engines.h"

namespace yf::fill {

class GroupSearch {
public:
  /// Frees the holes in `current`, and takes those of the cases that can then be judged.
  GroupSearch(search::SearchTools &tools, judge::HoleSet holes, const judge::Cases &cases,
              const Completion &current);
  GroupSearch(const GroupSearch &) = delete;
  GroupSearch &operator=(const GroupSearch &) = delete;

  /// Gives each engine its turn at this stage.
  std::optional<judge::Finding> attempt(unsigned stage);
  /// How far the attempts got, for a message.
  std::string describeProgress() const;
  numbers::ShapeSearch *numeric() { return state.numeric.get(); }
  search::Search *code() { return state.code.get(); }

private:
  void activateFirstCases();

  const judge::Cases cases;
  GroupState state;
  std::vector<std::unique_ptr<GroupEngine>> engines;

public:
  judge::Group &group = state.group;
};

} // namespace yf::fill
