#include "search/Agenda.h"

namespace yf::search {
namespace {

/// A list is made this far beyond the best other move at a time, so that lists take turns rarely.
constexpr float lookAhead = 0.25F;

float boundOf(const MoveStream &stream) {
  return stream.offset + stream.doubt +
         (stream.list ? stream.list->leastCostAt(stream.next) + stream.list->toilAt(stream.next)
                      : 0);
}

Move moveAt(const MoveStream &stream, const prior::Candidate &candidate) {
  return {stream.base,
          {{stream.hole, candidate.tree}},
          stream.baseCost + candidate.cost,
          stream.offset + stream.doubt + candidate.cost};
}

} // namespace

void Agenda::add(Move move) { singles.emplace(move.priority, std::move(move)); }

float Agenda::leastPriority() const {
  float least = singles.empty() ? HUGE_VALF : singles.begin()->first;
  for (const MoveStream &stream : streams)
    least = std::min(least, boundOf(stream));
  return least;
}

std::optional<Move> Agenda::take(float maxPriority) {
  for (;;) {
    float best = singles.empty() ? HUGE_VALF : singles.begin()->first, second = HUGE_VALF;
    source = nullptr;
    for (MoveStream &stream : streams) {
      float bound = boundOf(stream);
      if (bound < best) {
        std::swap(bound, best);
        source = &stream;
      }
      second = std::min(second, bound);
    }
    if (std::isinf(best) || best > maxPriority)
      return std::nullopt;
    if (!source)
      return std::move(singles.extract(singles.begin()).mapped());
    if (!source->list) {
      source->list = source->open(*source);
    } else if (const prior::Candidate *candidate = source->list->at(
                   source->next, source->list->leastCostAt(source->next) +
                                     std::min(second, maxPriority) - best + lookAhead)) {
      ++source->next;
      return moveAt(*source, *candidate);
    }
  }
}

void Agenda::postpone(Move move) {
  if (source)
    source->firstPostponed = std::min(source->firstPostponed, source->next - 1);
  else
    postponedSingles.push_back(std::move(move));
}

void Agenda::resume() {
  for (MoveStream &stream : streams)
    stream.next = std::min(stream.next, std::exchange(stream.firstPostponed, SIZE_MAX));
  for (Move &move : std::exchange(postponedSingles, {}))
    add(std::move(move));
}

} // namespace yf::search
