#include "search/Turns.h"

namespace yf::search {

std::optional<std::pair<Front *, Move>> takeBest(const Fronts &fronts, const Ceiling &ceiling,
                                                 const std::function<bool()> &mustStop) {
  // A front keeps its turn until another is this much better, so that lists take turns rarely.
  constexpr float turnMargin = 0.25F;
  while (!mustStop()) {
    Front *best = nullptr;
    float least = HUGE_VALF, second = HUGE_VALF;
    for (Front *front : fronts) {
      float priority = front->leastPriority();
      if (priority > ceiling(*front))
        continue;
      if (priority < least) {
        std::swap(priority, least);
        best = front;
      }
      second = std::min(second, priority);
    }
    if (!best)
      return std::nullopt;
    if (!best->hasBegun())
      best->restart();
    else if (std::optional<Move> move =
                 best->take(std::min({second + turnMargin, least + listingStep, ceiling(*best)})))
      return std::pair(best, std::move(*move));
  }
  return std::nullopt;
}

ByFront<Attempt> tryMoves(Job &job, ByFront<Move> moves) {
  ByFront<Front::Trial> trials;
  for (auto &turn : moves)
    trials.emplace_back(turn.first, turn.first->prepare(std::move(turn.second)));
  job.forEach(trials.size(), [&](size_t i) { trials[i].first->run(trials[i].second); });
  ByFront<Attempt> attempts;
  for (auto &[front, trial] : trials)
    if (std::optional<Attempt> attempt = front->conclude(std::move(trial)))
      attempts.emplace_back(front, std::move(*attempt));
  return attempts;
}

size_t countTried(const Fronts &fronts) {
  size_t count = 0;
  for (const Front *front : fronts)
    count += front->tried;
  return count;
}

} // namespace yf::search
