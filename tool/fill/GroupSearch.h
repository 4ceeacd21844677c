// The search for one group of holes: the paper's SynthHoles. At each stage it gives a turn to the
// enumerator of numbers, to the search for code and to the solver.
#pragma once

#include "numbers/ShapeSearch.h"
#include "search/Search.h"

namespace yf::fill {

class GroupSearch {
public:
  /// Frees the holes in `current`, and takes those of the cases that can then be judged.
  GroupSearch(search::SearchTools &tools, judge::HoleSet holes, const judge::Cases &cases,
              const Completion &current);
  GroupSearch(const GroupSearch &) = delete;
  GroupSearch &operator=(const GroupSearch &) = delete;

  /// Each stage looks about ten times as far as the one before.
  std::optional<judge::Finding> attempt(unsigned stage);
  /// How far the attempts got, for a message.
  std::string describeProgress() const;
  /// Whether every hole is a number or a struct of numbers.
  bool isNumeric() const { return numberSearch != nullptr; }
  /// Null until it has begun, and for a numeric group, where it only looks for calls on the side.
  search::Search *code() { return isNumeric() ? nullptr : codeSearch.get(); }

  judge::Group group;

private:
  void activateFirstCases();
  std::optional<judge::Finding> findArithmetic(unsigned stage);
  std::optional<judge::Finding> findUpdates(unsigned stage);
  std::optional<judge::Finding> findCode(size_t candidates);
  std::optional<judge::Finding> findPartly();
  bool mayCall(unsigned stage) const;

  search::SearchTools &tools;
  const judge::Cases allCases;
  const Completion earlier; ///< With the terms that the group's holes had before they were thawed.
  std::unique_ptr<numbers::ShapeSearch> numberSearch, updateSearch;
  std::unique_ptr<search::Search> codeSearch;
};

/// Whether the numeric search has no way to fill it.
bool needsCode(search::SearchTools &tools, unsigned hole);

/// How many of a hole's fresh candidates the first stage is likely to try, and so the first build
/// should hold.
size_t firstCandidateCount(search::SearchTools &tools, unsigned hole);

} // namespace yf::fill
