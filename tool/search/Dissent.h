// Plain code that meets every example but one. Where the answer is far dearer, or there is none, to
// call that example wrong is the cheaper explanation.
#pragma once

#include "judge/Judge.h"

namespace yf::search {

struct Dissent {
  Completion terms;
  judge::Case *example = nullptr;
  float cost = 0;       ///< Of the code, in nats.
  float costOfTypo = 0; ///< Of the example being wrong in just this way.
  std::string mismatch;
  std::optional<float> costOfAnswer; ///< On the scale of `cost`, once there is one.
  judge::Case *opponent = nullptr;   ///< The only other example that reaches one of its holes.
};

/// The terms are known to fail `failure`. None unless they meet all other cases, enough of which
/// reach the same holes, and miss that one by a few words. With `changed`, only that hole counts.
std::optional<Dissent> findDissent(judge::Judge &judge, judge::Cases cases, const Completion &terms,
                                   judge::Case &failure, float cost,
                                   std::optional<unsigned> changed = std::nullopt);

/// A warning at the example, if the answer has numbers, text or a condition that only it needs.
std::optional<Diagnostic> doubtExample(const Sketch &sketch, const Dissent &dissent,
                                       const Completion &answer);
/// A note at the example, for a search that has found nothing.
Diagnostic askAboutExample(const Sketch &sketch, const Dissent &dissent);
/// Of two examples that disagree, either may be the wrong one.
std::optional<Diagnostic> askAboutOpponent(const Dissent &dissent);

} // namespace yf::search
