// Keeps the fronts of several holes in step with one state.
//
// It starts from the likeliest code for each hole, and adopts each attempt that lowers the score.
// It aims each hole's front at the easiest failing example that reaches the hole, and says how far
// each is to blame. Nothing is frozen: a hole that examples vouch for only comes later.
#pragma once

#include "search/Blame.h"
#include "search/JointFront.h"
#include "search/Turns.h"

namespace yf::search {

class Descent {
public:
  /// It changes `terms` as it goes.
  Descent(SearchTools &tools, Completion &terms, const judge::HoleSet &holes,
          const judge::Cases &cases, const judge::Cases &allCases);

  /// From other terms, on the examples that reach one hole, whose code stays as it is.
  Descent(Descent &home, Completion &terms, unsigned pinned);

  Fronts fronts();
  /// Returns whether it has adopted any.
  bool consider(const ByFront<Attempt> &attempts);
  /// Brings the fronts in step with what has been adopted and learnt.
  void aim();
  /// Gives the holes priors that know the code which has earned its place. If there has been no
  /// progress since the last time, the failing examples weigh more.
  void takeStock();
  /// What a build should hold besides the moves that wait for it.
  std::vector<run::Version> likeliestVersions();
  bool isMet();
  /// Once every example is met, aims each front at all that reach its hole, for likelier code.
  /// If some hole's code is that much less likely than it could be, they first learn from the rest.
  void aimAtAll(float leastRegret);

  size_t progress = 0; ///< How often the loss has been lower than ever before.
  /// The failing example that is closest to being met, and the holes that may be to blame for it,
  /// likeliest first.
  judge::Case *easiestFailure() const;
  std::vector<unsigned> holesInDoubt() const;
  /// The code as it is, if it fails only one example.
  std::optional<Dissent> dissent();
  float costOfCode();
  /// With no term for a hole whose code the examples do not bear out.
  Completion supportedTerms();
  /// "12 of 24 examples met, 20 of 43 holes settled".
  std::string describeProgress() const;

private:
  friend class Excursions;

  void startFromLikeliest(FillFront &front);
  bool consider(Front &front, const Attempt &attempt);
  float costOf(const Change &change) { return fills.at(change.hole).costOf({{change}}); }
  bool offer(const Changes &changes);
  bool isPlainer(const Attempt &attempt);
  float difficultyOf(const State::Verdict &verdict) const;
  float doubtOf(const State::Verdict &verdict) const;
  const State::Verdict *easiestFor(std::optional<unsigned> hole) const;
  const State::Verdict &verdictOn(const judge::Case *subject) const;
  /// Aims it anew only if its examples, or the other code that they run, have changed.
  void aim(Front &front, const judge::Cases &cases, std::optional<unsigned> hole);
  void aimJointly();
  void informFronts(bool isStalled);
  void dropNeedlessStatements();

  SearchTools &tools;
  Completion &terms;
  const judge::Cases cases;
  const judge::Cases &allCases;
  const bool isHome = true;
  State state;
  Blame blame{state};
  std::map<unsigned, FillFront> fills;
  JointFront joint;
  std::map<const Front *, uint64_t> aims;

  /// How often each example has been the joint front's while nothing improved.
  std::map<const judge::Case *, unsigned> stalls;
  bool hasChanged = true, isRefining = false;
  std::optional<size_t> modelCount; ///< Of the holes whose code the priors know.
  float leastLoss = HUGE_VALF;
  size_t progressAtStock = 0;
};

} // namespace yf::search
