// Code for every open hole at once, and its one score.
//
// The score is in nats: what it takes to write the code, and what the outputs still get wrong. It
// is taken over a panel, which is all of a small suite, and the most telling examples of a large
// one. An example that stays failing weighs ever more, so that dear code is taken only after cheap
// code has had its turn.
#pragma once

#include "search/Attempt.h"

namespace yf::search {

class State {
public:
  struct Verdict {
    judge::Case *subject = nullptr;
    const judge::Outcome *outcome = nullptr;
    float weight = 1;
  };

  /// It changes `terms` as it adopts code.
  State(judge::Judge &judge, Completion &terms, const judge::HoleSet &holes, judge::Cases cases);

  /// Adopts the changes if that lowers the score. `extraCost` is what they add to the code's.
  bool offer(llvm::ArrayRef<Change> changes, float extraCost);
  /// Runs the panel again, for when `terms` have been changed from outside.
  void refresh();
  void weighFailuresMore();
  /// Whether the code meets every example. Once it meets the panel, one that it fails joins that.
  bool isMet();
  /// Of the panel, with no weights.
  float loss() const;

  std::vector<Verdict> panel;

private:
  judge::Judge &judge;
  Completion &terms;
  const judge::Cases cases;
};

} // namespace yf::search
