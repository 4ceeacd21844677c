// The ways to search for a group of holes, behind one interface.
#pragma once

#include "numbers/ShapeSearch.h"
#include "search/Search.h"

namespace yf::fill {

class GroupEngine {
public:
  virtual ~GroupEngine() = default;
  /// Each stage looks about ten times as far as the one before.
  virtual std::optional<judge::Finding> attempt(unsigned stage) = 0;
  /// How far the attempts got, for a message; empty if there is nothing to say.
  virtual std::string describeProgress() const { return {}; }
};

/// What the engines of one group share.
struct GroupState {
  search::SearchTools &tools;
  judge::Group group;
  const judge::Cases &allCases;
  Completion earlier; ///< With the terms that the group's holes had before they were thawed.
  /// The search by lifting, if every hole is a number or a struct of numbers.
  std::unique_ptr<numbers::ShapeSearch> numeric;
  std::unique_ptr<search::Search> code; ///< Once it has begun.
};

/// In the order in which each stage tries them.
std::vector<std::unique_ptr<GroupEngine>> makeEngines(GroupState &state);

/// Whether the numeric search has no way to fill it.
bool needsCode(search::SearchTools &tools, unsigned hole);

/// How many of a hole's fresh candidates the first stage is likely to try, and so the first build
/// should hold.
size_t firstCandidateCount(search::SearchTools &tools, unsigned hole);

} // namespace yf::fill
