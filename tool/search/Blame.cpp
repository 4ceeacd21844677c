#include "search/Blame.h"

#include <cmath>

namespace yf::search {
namespace {

/// Of code being wrong although some example passes with it, if nearly all others fail.
constexpr float chanceAfterPass = 0.2F;
/// Code that costs more than routine code does is likelier to have passed by accident, by this
/// share of the excess.
constexpr float routineCost = 6, shareOfExcess = 0.3F;
constexpr size_t leastFootprints = 3, mostFootprints = 12;
/// Of a hole being at fault although none of its pieces is wrong, as when it lacks a statement.
constexpr float chanceUnseen = 0.1F;

} // namespace

void Blame::noteChange(unsigned hole, const State::Verdict &verdict, const judge::Outcome &other) {
  const std::optional<judge::Faults> &before = verdict.outcome->faults, &after = other.faults;
  if (!before || !after)
    return;
  if (other.missingTokens > verdict.outcome->missingTokens)
    contributors.insert(hole);
  judge::Faults changed;
  std::set_symmetric_difference(before->begin(), before->end(), after->begin(), after->end(),
                                std::back_inserter(changed));
  std::vector<judge::Faults> &own = footprints[hole][verdict.subject];
  if (changed.empty() || llvm::is_contained(own, changed))
    return;
  own.insert(llvm::find_if(own, [&](auto &each) { return each.size() > changed.size(); }), changed);
  own.resize(std::min(own.size(), mostFootprints));
}

void Blame::noteCode(unsigned hole, float cost) {
  costs[hole] = cost;
  footprints.erase(hole);
  contributors.erase(hole);
}

size_t Blame::passingCount(unsigned hole) const {
  return llvm::count_if(state.panel, [&](const State::Verdict &verdict) {
    return verdict.outcome->passes() && verdict.subject->holes.count(hole);
  });
}

float Blame::wrongnessOf(unsigned hole) const {
  const size_t passing = passingCount(hole);
  const auto cost = costs.find(hole);
  const float excess = cost == costs.end() ? 0 : std::max(0.0F, cost->second - routineCost);
  if (passing == 0)
    return 1;
  // The examples that pass are much alike, so they count only against those that do not.
  const size_t reaching = llvm::count_if(state.panel, [&](const State::Verdict &verdict) {
    return verdict.subject->holes.count(hole);
  });
  const float failingShare = float(reaching - passing + 1) / float(reaching + 1);
  return std::min(1.0F, chanceAfterPass * std::exp(shareOfExcess * excess) * failingShare);
}

std::optional<float> Blame::implicationOf(unsigned hole, const State::Verdict &verdict) const {
  const auto ofHole = footprints.find(hole);
  if (ofHole == footprints.end() || !verdict.outcome->faults)
    return std::nullopt;
  const auto own = ofHole->second.find(verdict.subject);
  if (own == ofHole->second.end() || own->second.size() < leastFootprints)
    return std::nullopt;
  const judge::Faults &faults = *verdict.outcome->faults;
  float most = 0;
  for (const judge::Faults &changed : own->second) {
    const auto isWrong = [&](uint32_t piece) {
      return std::binary_search(faults.begin(), faults.end(), piece);
    };
    most = std::max(most, float(llvm::count_if(changed, isWrong)) / float(changed.size()));
  }
  return most;
}

float Blame::chanceOf(unsigned hole, const State::Verdict &verdict) const {
  // A candidate that mends a piece spoils about as many, by what it prints instead.
  const float share = 2 * implicationOf(hole, verdict).value_or(1);
  return wrongnessOf(hole) * std::min(1.0F, chanceUnseen + share);
}

bool Blame::isSupported(unsigned hole) const {
  return passingCount(hole) > 0 || llvm::any_of(state.panel, [&](const State::Verdict &verdict) {
           return contributors.count(hole) && implicationOf(hole, verdict) == 0.0F;
         });
}

} // namespace yf::search
