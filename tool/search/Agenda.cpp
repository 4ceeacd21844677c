#include "search/Agenda.h"

#include <queue>

namespace yf::search {
namespace {

/// A list is made this far beyond the best other move at a time, so that lists take turns rarely.
constexpr float lookAhead = 0.25F;

float boundOf(const MoveStream &stream, size_t index) {
  if (index >= stream.end)
    return HUGE_VALF;
  return stream.offset + stream.doubt + (stream.list ? stream.list->leastCostAt(index) : 0);
}

} // namespace

Move Agenda::moveAt(const MoveStream &stream, const prior::Candidate &candidate) {
  return {stream.base,
          {{stream.hole, candidate.tree}},
          stream.baseCost + candidate.cost,
          stream.offset + stream.doubt + candidate.cost};
}

void Agenda::add(Move move) { singles.emplace(move.priority, std::move(move)); }

std::vector<Move> Agenda::preview(size_t count, const Test &isWanted) {
  struct Cursor {
    float bound;
    size_t order;
    MoveStream *stream;
    size_t index;
    bool operator<(const Cursor &other) const {
      return std::pair(bound, order) > std::pair(other.bound, other.order);
    }
  };
  std::priority_queue<Cursor> cursors;
  for (MoveStream &stream : streams)
    cursors.push({boundOf(stream, stream.next), cursors.size(), &stream, stream.next});
  std::vector<Move> moves;
  for (auto single = singles.begin(); moves.size() < count;) {
    const float bound = cursors.empty() ? HUGE_VALF : cursors.top().bound;
    if (single != singles.end() && single->first <= bound) {
      if (const Move &move = (single++)->second; isWanted(move))
        moves.push_back(move);
      continue;
    }
    if (std::isinf(bound))
      break;
    Cursor cursor = cursors.top();
    cursors.pop();
    MoveStream &stream = *cursor.stream;
    if (!stream.list) {
      stream.list = &stream.open(stream.offset);
    } else if (const auto *candidate = stream.list->at(
                   cursor.index, bound - stream.offset - stream.doubt + lookAhead)) {
      if (Move move = moveAt(stream, *candidate); isWanted(move))
        moves.push_back(std::move(move));
      ++cursor.index;
    }
    cursor.bound = boundOf(stream, cursor.index);
    cursors.push(cursor);
  }
  return moves;
}

std::optional<Move> Agenda::take(const Test &isWanted, const Test &isReady) {
  std::optional<Move> best;
  MoveStream *source = nullptr;
  bestWaiting = HUGE_VALF;
  for (MoveStream &stream : streams) {
    float bound = HUGE_VALF;
    // What has not been listed cannot have been compiled.
    for (const prior::Candidate *candidate;
         std::isfinite(bound = boundOf(stream, stream.next)) && stream.list &&
         (!best || bound < best->priority) &&
         (candidate = stream.list->at(stream.next, -HUGE_VALF));) {
      Move move = moveAt(stream, *candidate);
      if (!isWanted(move)) {
        ++stream.next;
        continue;
      }
      if (isReady(move)) {
        best = std::move(move);
        source = &stream;
        bound = HUGE_VALF;
      }
      break;
    }
    bestWaiting = std::min(bestWaiting, bound);
  }
  isSingleWaiting = false;
  for (auto single = singles.begin();
       single != singles.end() && (!best || single->first <= best->priority);) {
    const bool wanted = isWanted(single->second);
    if (wanted && isReady(single->second))
      return std::move(singles.extract(single).mapped());
    isSingleWaiting |= wanted;
    bestWaiting = wanted ? std::min(bestWaiting, single->first) : bestWaiting;
    single = wanted ? std::next(single) : singles.erase(single);
  }
  if (source)
    ++source->next;
  return best;
}

} // namespace yf::search
