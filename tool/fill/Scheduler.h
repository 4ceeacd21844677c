// The paper's two strategies. Incremental synthesis takes the easiest example, fills its holes
// together with the examples that need no others, and freezes them; a refutation thaws the holes
// that took part, and then ever more. All-at-once is the same with every hole in one group.
// Holes that need code are always one group, which a single Search works on.
#pragma once

#include "fill/GroupSearch.h"

namespace yf::fill {

class Scheduler {
public:
  explicit Scheduler(search::SearchTools &tools);

  /// Extends and mends the solution until it meets the cases. Throws if it cannot.
  void meet(const judge::Cases &cases);

  judge::Solution solution;
  std::vector<judge::Alternative> runnersUp; ///< Only their terms for `holes` are of use.

private:
  /// The searches that one failing or unsolved example calls for.
  struct Goal {
    judge::Case *example = nullptr;
    unsigned stage = 0; ///< The next.
    std::map<judge::HoleSet, std::unique_ptr<GroupSearch>> searches;
    std::map<judge::HoleSet, std::set<unsigned>> stagesTried;
    GroupSearch *narrowest = nullptr;
  };

  judge::HoleSet unsolvedHoles(const judge::Case &subject) const;
  judge::HoleSet widened(const judge::Cases &cases, judge::HoleSet holes) const;
  bool isDoubtful(unsigned hole) const;
  /// The unsolved holes of the example to work on next; none once all are solved.
  std::optional<judge::HoleSet> pickFresh(const judge::Cases &cases);
  /// These return whether anything has changed.
  bool advance(const judge::Cases &cases, const judge::HoleSet &fresh);
  bool searchStage(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal);
  bool searchByRuns(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal);
  bool tryHoles(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal,
                judge::HoleSet holes, unsigned stage);
  bool hasFailedBefore(const judge::HoleSet &holes, unsigned stage) const;
  bool postponeGuesses(const judge::Cases &cases, const judge::Cases &involved);
  std::vector<judge::HoleSet> setsToThaw(const judge::Cases &cases, const judge::HoleSet &fresh,
                                         const judge::Cases &involved, unsigned stage) const;
  void preferThawing(const judge::Cases &cases, const judge::Group &group, unsigned stage,
                     judge::HoleSet &holes, judge::Finding &answer);
  void adopt(const judge::HoleSet &holes, judge::Finding answer, const judge::Cases &support);
  void dropRunnersUp(const judge::HoleSet &holes);
  void keepWhatIsSupported(GroupSearch &search);

  search::SearchTools &tools;
  judge::HoleSet codeHoles;             ///< Those that the numeric search cannot fill.
  std::map<judge::HoleSet, Goal> goals; ///< By their fresh holes.
  /// The numeric searches that have thawed holes in vain, by holes and stage, with the terms of the
  /// time. While those stand, further terms only bring further examples to meet.
  std::map<std::pair<judge::HoleSet, unsigned>, Completion> failedThaws;
  judge::HoleSet postponed;     ///< Their first terms were guesses, so other holes now go first.
  std::vector<size_t> supports; ///< For each hole, how many cases its term was found on.
};

} // namespace yf::fill
