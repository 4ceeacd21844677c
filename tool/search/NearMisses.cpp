#include "search/NearMisses.h"

#include "search/OpenText.h"

#include <cmath>
#include <numeric>

namespace yf::search {
namespace {

constexpr size_t closestKept = 6, nichesKept = 3;
/// Attempts that fail alike may differ in what one more edit makes of them. So a few such ties are
/// kept, if they are about as likely.
constexpr size_t maxTies = 6;
constexpr float tieMargin = 1;
/// Of two attempts that come as close, the smaller has fewer edits to go through.
constexpr float costOfNode = 0.5F;

/// In new nodes.
size_t sizeOf(const Attempt &attempt) {
  size_t size = 0;
  for (const Change &change : attempt.changes)
    size += countNewParts(*change.tree);
  return size;
}

float burden(const Attempt &attempt) { return attempt.cost + costOfNode * float(sizeOf(attempt)); }

bool isBetter(const Attempt &one, const Attempt &other) {
  return one.isCloserThan(other) || (!other.isCloserThan(one) && burden(one) < burden(other));
}

/// Such text may only copy one example's output, and so must not displace code that works it out.
bool hasNewText(const Attempt &attempt) {
  return llvm::any_of(attempt.changes,
                      [](const Change &change) { return costOfNewTexts(*change.tree) > 0; });
}

uint64_t nicheOf(const Attempt &attempt) {
  std::set<uint64_t> marks;
  for (const Change &change : attempt.changes) {
    marks.insert(change.hole);
    forEachPart(*change.tree, [&](const Tree &part) {
      for (const TreePtr &statement : part.children)
        if (part.kind() == Template::Kind::Block && statement->kind() == Template::Kind::Call)
          marks.insert(statement->form->label);
    });
  }
  return std::accumulate(marks.begin(), marks.end(), uint64_t(0), mixHash);
}

} // namespace

/// `attempts` are closest first. Those that spoil an example are ranked among themselves. Those
/// that are not worth keeping get no rank.
std::map<AttemptPtr, size_t> NearMisses::rank(const std::vector<AttemptPtr> &attempts) const {
  std::map<AttemptPtr, size_t> found;
  std::map<std::pair<float, uint64_t>, std::vector<AttemptPtr>> niches;
  std::array<size_t, 2> counts = {};
  for (const AttemptPtr &attempt : attempts) {
    if (const size_t place = counts[attempt->spoils]++; place < closestKept)
      found[attempt] = place;
    const uint64_t niche = nicheOf(*attempt);
    niches[{nicheCosts.at(niche), niche}].push_back(attempt);
  }
  const auto promote = [&](const AttemptPtr &attempt, size_t place) {
    size_t &own = found.try_emplace(attempt, place).first->second;
    own = std::min(own, place);
  };
  size_t place = 0;
  for (auto niche = niches.begin(); niche != niches.end() && ++place <= nichesKept; ++niche) {
    const std::vector<AttemptPtr> &members = niche->second;
    for (size_t i = 0; i < std::min(members.size(), maxTies); ++i)
      if (place + i <= nichesKept || (place == 1 && !members[0]->isCloserThan(*members[i])))
        promote(members[i], std::min(place + i, nichesKept));
    promote(*std::min_element(members.begin(), members.end(),
                              [](auto &a, auto &b) { return a->cost < b->cost; }),
            place + 1);
  }
  return found;
}

bool NearMisses::eclipses(const Attempt &one, const Attempt &other) const {
  return one.passed == other.passed && one.fingerprint == other.fingerprint &&
         one.spoils == other.spoils && isBetter(one, other) &&
         ((!keepsNichesApart && !hasNewText(one)) || nicheOf(one) == nicheOf(other)) &&
         (burden(one) + tieMargin < burden(other) ||
          (sizeOf(one) < sizeOf(other) && one.cost <= other.cost));
}

bool NearMisses::mayKeep(const Attempt &attempt) {
  float &nicheCost = nicheCosts.try_emplace(nicheOf(attempt), attempt.cost).first->second;
  nicheCost = std::min(nicheCost, attempt.cost);
  std::vector<AttemptPtr> more = kept;
  const AttemptPtr added = std::make_shared<const Attempt>(attempt);
  more.insert(llvm::find_if(more, [&](auto &each) { return !each->isCloserThan(attempt); }), added);
  return rank(more).count(added) != 0;
}

AttemptPtr NearMisses::add(Attempt attempt) {
  if (llvm::any_of(kept, [&](const AttemptPtr &each) { return eclipses(*each, attempt); }))
    return nullptr;
  llvm::erase_if(kept, [&](const AttemptPtr &each) { return eclipses(attempt, *each); });
  nicheCosts.try_emplace(nicheOf(attempt), attempt.cost);
  const AttemptPtr added = std::make_shared<const Attempt>(std::move(attempt));
  kept.insert(llvm::find_if(kept, [&](auto &each) { return isBetter(*added, *each); }), added);
  ranks = rank(kept);
  llvm::erase_if(kept, [&](const AttemptPtr &each) { return !ranks.count(each); });
  return ranks.count(added) ? added : nullptr;
}

/// The closest gets about as many moves as the start does, and the n-th 1/n^2 of those.
std::optional<float> NearMisses::doubtOf(const AttemptPtr &attempt) const {
  const auto found = ranks.find(attempt);
  if (found == ranks.end())
    return std::nullopt;
  return 2 * std::log(float(found->second + 1));
}

} // namespace yf::search
