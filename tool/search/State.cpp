#include "search/State.h"

#include <llvm/ADT/Sequence.h>

namespace yf::search {
namespace {

/// A suite of up to so many examples is the panel. A larger one gives it so many for each hole.
constexpr size_t smallSuite = 40, seatsOfHole = 5;
/// Two scores that differ by less are the same but for the prior's noise.
constexpr float leastGain = 0.3F;
/// A change that is no better on so many examples is not run on the rest.
constexpr size_t fairSample = 6;
/// Right code seldom makes any example worse, and code that helps some by chance mostly does.
/// That counts ever less for an example which has long been failing anyway.
constexpr float lossAversion = 3;
constexpr float weightGrowth = 1.5F;

} // namespace

State::State(judge::Judge &judge, Completion &terms, const judge::HoleSet &holes,
             judge::Cases given)
    : judge(judge), terms(terms), cases(std::move(given)) {
  judge::Cases easiest = cases;
  judge.sortMostTellingFirst(easiest);
  const auto difficulty = [&](const judge::Case *subject) {
    return std::pair(
        subject->example.expectsError,
        llvm::count_if(subject->holes, [&](unsigned hole) { return holes.count(hole); }));
  };
  llvm::stable_sort(easiest, [&](auto *a, auto *b) { return difficulty(a) < difficulty(b); });
  std::map<unsigned, size_t> seats;
  for (judge::Case *subject : easiest)
    if (cases.size() <= smallSuite || llvm::any_of(subject->holes, [&](unsigned hole) {
          return holes.count(hole) && seats[hole] < seatsOfHole;
        })) {
      panel.push_back({subject});
      for (const unsigned hole : subject->holes)
        ++seats[hole];
    }
}

void State::refresh() {
  judge.context.job.forEach(
      panel.size(), [&](size_t i) { panel[i].outcome = &judge.outcome(*panel[i].subject, terms); });
}

bool State::offer(llvm::ArrayRef<Change> changes, float extraCost) {
  const Completion changed = withChanges(terms, changes);
  std::vector<Verdict *> affected;
  float gainable = 0;
  for (Verdict &verdict : panel)
    if (llvm::any_of(changes,
                     [&](auto &each) { return verdict.subject->holes.count(each.hole); })) {
      affected.push_back(&verdict);
      gainable += verdict.weight * verdict.outcome->loss;
    }
  // What is known already costs no run, and has the gain that made the change worth offering.
  std::stable_partition(affected.begin(), affected.end(),
                        [&](Verdict *each) { return judge.knows(*each->subject, changed); });
  std::vector<const judge::Outcome *> outcomes(affected.size());
  float gain = -extraCost;
  size_t changedCount = 0;
  // The batches have fixed sizes, so which runs happen does not depend on the number of threads.
  for (size_t done = 0, size = 3; done < affected.size(); size *= done < fairSample ? 1 : 4) {
    if (gain + gainable < leastGain || (done >= fairSample && gain + extraCost < 0))
      return false;
    const size_t first = done, end = std::min(done + size, affected.size());
    judge.context.job.forEach(end - first, [&](size_t i) {
      outcomes[first + i] = &judge.outcome(*affected[first + i]->subject, changed);
    });
    for (; done < end; ++done) {
      const Verdict &verdict = *affected[done];
      gainable -= verdict.weight * verdict.outcome->loss;
      const float own = verdict.weight * (verdict.outcome->loss - outcomes[done]->loss);
      changedCount += own != 0;
      gain += own < 0 ? std::max(1.0F, lossAversion / verdict.weight) * own : own;
    }
  }
  // The same piece in many examples is one piece of evidence, so dearer code must gain its cost in
  // the mean, unless it makes an example pass.
  const auto mends = [&](size_t i) {
    return outcomes[i]->passes() && !affected[i]->outcome->passes();
  };
  const size_t shares = extraCost <= 0 || llvm::any_of(llvm::seq<size_t>(0, affected.size()), mends)
                            ? 1
                            : changedCount;
  if (gain + extraCost < float(std::max<size_t>(shares, 1)) * extraCost + leastGain)
    return false;
  terms = changed;
  for (size_t i = 0; i < affected.size(); ++i)
    affected[i]->outcome = outcomes[i];
  return true;
}

void State::weighFailuresMore() {
  for (Verdict &verdict : panel)
    verdict.weight *= verdict.outcome->passes() ? 1 : weightGrowth;
}

bool State::isMet() {
  if (loss() > 0)
    return false;
  judge::Case *refuter = judge.refute(cases, terms).subject;
  if (refuter)
    panel.push_back({refuter, &judge.outcome(*refuter, terms)});
  return !refuter;
}

float State::loss() const {
  float sum = 0;
  for (const Verdict &verdict : panel)
    sum += verdict.outcome->loss;
  return sum;
}

} // namespace yf::search
