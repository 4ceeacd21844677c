#include "search/Excursions.h"

#include <cmath>

namespace yf::search {
namespace {

/// The start is among so many of a hole's first candidates, of its last codes, and of its refused
/// ones.
constexpr size_t startsOfHole = 3;
/// A start that has led nowhere gives way to the others.
constexpr float regretOfRepeat = 3;

/// It ends after so many moves with no progress, and so many more for each hole that takes part.
constexpr size_t leastPatience = 30, patienceOfHole = 8;

/// It has no build, so what lies far down the lists is of no use to it. See Catalog::work.
constexpr size_t mostListing = 1'000'000;

} // namespace

std::optional<Change> Excursions::chooseStart(float leastRegret) {
  std::optional<Change> best;
  uint64_t bestKey = 0;
  float most = leastRegret;
  for (auto &[hole, front] : home.fills) {
    const Change &held = front.start;
    if (!held.tree || front.cases.empty())
      continue;
    std::vector<std::pair<float, TreePtr>> starts; // With what each has gained on some example.
    for (size_t index = 0; index < startsOfHole && front.space->fresh.madeAt(index); ++index)
      starts.emplace_back(0, front.space->fresh.madeAt(index)->tree);
    for (const TreePtr &tree : llvm::ArrayRef<TreePtr>(front.formerCode).take_back(startsOfHole))
      starts.emplace_back(0, tree);
    // Another hole may have taken over its job, so that the two now do it twice.
    std::copy_n(front.refusedGains.begin(), std::min(front.refusedGains.size(), startsOfHole),
                std::back_inserter(starts));
    for (const auto &[gain, tree] : starts) {
      const uint64_t key = mixHash(mixHash(hole, held.tree->hash), tree->hash);
      if (!isComplete(*tree) || recent.count(key) || tree->hash == held.tree->hash ||
          !front.isCompiled(hole, tree))
        continue;
      const Change start{hole, tree, tools.code.termOf(hole, tree)};
      const float regret =
          gain + home.costOf(held) - home.costOf(start) - regretOfRepeat * float(made[key]);
      if (regret > most) {
        most = regret;
        bestKey = key;
        best = start;
      }
    }
  }
  recent.insert(bestKey);
  ++made[bestKey];
  return best;
}

bool Excursions::makeNext(float leastRegret) {
  const std::optional<Change> start = chooseStart(leastRegret);
  if (!start)
    return false;
  Completion terms = withChanges(home.terms, *start);
  Descent away(home, terms, start->hole);
  const Fronts fronts = away.fronts();
  const auto isSpent = [&, end = tools.code.catalog.work + mostListing] {
    return tools.code.catalog.work > end;
  };
  const size_t patience = leastPatience + patienceOfHole * away.fills.size();
  for (size_t progress = 0, idle = 0; idle < patience && away.state.loss() > 0;) {
    tools.context.job.checkAlive();
    ByFront<Move> moves;
    std::optional<std::pair<Front *, Move>> next;
    // What is not compiled is passed over, as is what would need a numeric search.
    for (; moves.size() < movesAtOnce && idle < patience &&
           (next = takeBest(fronts, noCeiling, isSpent));
         ++idle)
      if (next->second.stage == 0 && next->first->isReady(next->second))
        moves.push_back(std::move(*next));
    if (moves.empty())
      break;
    away.consider(tryMoves(tools.context.job, std::move(moves)));
    idle = std::exchange(progress, away.progress) == away.progress ? idle : 0;
  }
  tried += countTried(fronts);
  Changes changes = {*start};
  for (const auto &[hole, front] : away.fills)
    if (terms[hole] != home.terms[hole])
      changes.push_back(front.start);
  if (home.offer(changes))
    home.aim();
  return true;
}

} // namespace yf::search
