// The paper's two strategies. Incremental synthesis takes the easiest example, fills its holes
// together with the examples that need no others, and freezes them; a refutation thaws the holes
// that took part, and then ever more. All-at-once is the same with every hole in one group.
#pragma once

#include "search/GroupSearch.h"

namespace yf {

class Scheduler {
public:
  explicit Scheduler(SearchTools &tools);

  /// Extends and mends the solution until it meets the cases. Throws if it cannot.
  void meet(const Cases &cases);

  Solution solution;
  std::vector<Alternative> runnersUp; ///< Only their terms for `holes` are of use.

private:
  /// The searches that one failing or unsolved example calls for.
  struct Resolution {
    Case *culprit = nullptr;
    unsigned stage = 0; ///< The next.
    std::map<HoleSet, std::unique_ptr<GroupSearch>> searches;
    std::map<HoleSet, std::set<unsigned>> stagesTried;
    GroupSearch *narrowest = nullptr;
  };

  HoleSet unsolvedHoles(const Case &subject) const;
  bool isShaky(unsigned hole) const;
  /// The unsolved holes of the example to work on next; none once all are solved.
  std::optional<HoleSet> pickFresh(const Cases &cases);
  /// These return whether anything has changed.
  bool advance(const Cases &cases, const HoleSet &fresh);
  bool searchStage(const Cases &cases, const HoleSet &fresh, Resolution &resolution);
  bool searchByRuns(const Cases &cases, const HoleSet &fresh, Resolution &resolution);
  bool tryHoles(const Cases &cases, const HoleSet &fresh, Resolution &resolution, HoleSet holes,
                unsigned stage);
  bool postponeGuesses(const Cases &cases, const Cases &involved);
  std::vector<HoleSet> thawings(const Cases &cases, const HoleSet &fresh, const Cases &involved,
                                unsigned stage) const;
  void preferThawing(const Cases &cases, const Group &group, unsigned stage, HoleSet &holes,
                     Finding &answer);
  void preferShortRivals(const Cases &cases);
  void adopt(const HoleSet &holes, Finding answer, size_t support);

  SearchTools &tools;
  std::map<HoleSet, Resolution> resolutions; ///< By their fresh holes.
  HoleSet postponed;            ///< Their first terms were guesses, so other holes now go first.
  std::vector<size_t> supports; ///< For each hole, how many cases its term was found on.
};

} // namespace yf
