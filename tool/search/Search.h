// The search for code, which fills and repairs share.
//
// It takes the best move of any of its fronts, and compiles moves in batches. A repair has one
// front, and so has a lone hole. Several holes have one each, and a Descent keeps them in step.
// Once every example is met, it goes on for a while through the moves that would be likelier.
#pragma once

#include "judge/Group.h"
#include "search/BuildTiming.h"
#include "search/Excursions.h"
#include "search/RepairFront.h"

namespace yf::search {

/// When to give up. A larger grammar has more to make candidates of, and a user who waits longer.
inline size_t mostCandidatesFor(const Grammar &grammar) {
  return 5000 + 150 * grammar.actions.size();
}

class Search {
public:
  /// Fills the holes so that the cases are met. `start` has the other holes' terms, and any that
  /// these have had. `allCases` must outlive it.
  Search(SearchTools &tools, judge::HoleSet holes, judge::Cases cases, const judge::Cases &allCases,
         Completion start);
  /// Repairs the present actions.
  Search(SearchTools &tools, judge::Cases cases, RepairTerms terms);
  Search(const Search &) = delete;
  Search &operator=(const Search &) = delete;

  /// Goes on until it has tried this many candidates in all, or more while it is getting closer.
  std::optional<judge::Finding> run(size_t candidates);
  size_t triedCount() const;

  /// How far it has got. It is known even if the job's time is up.
  struct Closest {
    Completion terms;
    std::vector<unsigned> holes; ///< Those in doubt, or those that a repair has edited.
    judge::Case *failure = nullptr;
    std::string mismatch;
  } closest;
  /// With no term for a hole whose code the examples do not bear out.
  Completion supportedTerms();

private:
  bool isMet() { return descent ? descent->isMet() : !lone->answers.empty(); }
  ByFront<Move> takeBatch(size_t size, const Ceiling &ceiling);
  void tryBatch(ByFront<Move> moves);
  bool wander(size_t leastIdle);
  size_t shareCount() const;
  void resume();
  void takeStock();
  bool compileNext(size_t candidatesLeft, const Ceiling &ceiling);
  void noteProgress();
  // Answers.cpp
  bool isWorthBuild(Front &front, const Move &move) const;
  void refine();
  judge::Finding finish();

  SearchTools &tools;
  const judge::HoleSet holes;
  const judge::Cases cases;
  Completion held;
  std::unique_ptr<Front> lone;
  std::unique_ptr<Descent> descent;
  std::unique_ptr<Excursions> excursions;
  Fronts fronts;
  bool isInformed = false;
  size_t builds = 0, buildsAtProgress = 0;
  size_t progress = SIZE_MAX, triedAtProgress = 0, wanderedAtProgress = 0;
  BuildTiming timing{0, 1};
  bool waitsForLikelier = false; ///< Some move that is not compiled would beat its front's answer.
};

} // namespace yf::search
