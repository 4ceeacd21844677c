// The schedule of the engines for one group of holes: the paper's SynthHoles.
#pragma once

#include "search/RunSearch.h"
#include "solve/ShapeSearch.h"

namespace yf {

/// What outlives a single group.
struct SearchTools {
  SearchContext context;
  Shapes shapes;
  Solver solver;
  SolverAnswer solverProblem;
};

class GroupSearch {
public:
  /// Frees the holes in `current`, and takes those of the cases that can then be judged.
  GroupSearch(SearchTools &tools, HoleSet holes, const Cases &cases, const Completion &current);
  GroupSearch(const GroupSearch &) = delete;
  GroupSearch &operator=(const GroupSearch &) = delete;

  /// Each stage looks further than the one before.
  std::optional<Finding> attempt(unsigned stage);
  /// How far the attempts got, for a message.
  std::string describeProgress() const;
  /// The search by lifting, if every hole is a number or a struct of numbers.
  ShapeSearch *numeric() { return plain.get(); }

  Group group;

private:
  std::optional<Finding> tryNumbers(unsigned stage);
  std::optional<Finding> trySolver(unsigned stage);
  std::optional<Finding> tryRuns(unsigned candidates);
  std::optional<Finding> tryUpdates(unsigned stage);
  std::optional<Finding> tryCallShapes(unsigned stage);
  bool mayCall(unsigned stage) const;

  SearchTools &tools;
  Completion earlier;
  std::unique_ptr<ShapeSearch> plain;
  std::unique_ptr<ShapeSearch> updates;
  std::unique_ptr<RunSearch> runs;
  std::vector<std::unique_ptr<ShapeSearch>> callShapes;
  std::optional<TermProposer> shapeProposer;
  size_t shapesListed = 0;
};

} // namespace yf
