// What the search for code may try next, best first.
//
// A move changes some holes of a base, which is an attempt that has been run. Moves come in
// streams, each a list of candidates for one hole of one base. A move's priority is the candidate's
// cost plus the stream's offset, which says how far the search doubts that base and that hole.
#pragma once

#include "search/CodeSpace.h"

#include <list>

namespace yf::search {

struct Attempt {
  Completion terms;
  Trees trees;    ///< By hole, with their gaps. Null where the term is no candidate of this search.
  float cost = 0; ///< Of the moves that led to it.
  /// How many of the search's active cases it meets before one that it fails, and how it fails.
  size_t passed = 0;
  unsigned distance = 0;
  uint64_t fingerprint = 0;

  bool isCloserThan(const Attempt &other) const {
    return passed != other.passed ? passed > other.passed : distance < other.distance;
  }
};
using AttemptPtr = std::shared_ptr<const Attempt>;

struct Move {
  AttemptPtr base;
  llvm::SmallVector<program::Version, 1> changes;
  float cost = 0; ///< Of the attempt that it makes.
  float priority = 0;
  unsigned stage = 0; ///< Of the numeric search, for a candidate with Computed parts.
};

struct MoveStream {
  AttemptPtr base;
  unsigned hole = 0;
  /// Makes the list when it is first needed, and may then add to the offset.
  std::function<CandidateList &(float &offset)> open;
  float offset = 0;
  float baseCost = 0; ///< Adds to the cost of each move.
  size_t next = 0, end = SIZE_MAX;

  CandidateList *list = nullptr;
  float doubt = 0; ///< A further offset, which changes as other bases are found.
};

class Agenda {
public:
  using Test = std::function<bool(const Move &)>;

  void add(Move move);
  /// The next moves in their order, without taking them. Those that fail the test are dropped.
  std::vector<Move> preview(size_t count, const Test &isWanted);
  /// Takes the best move that is ready. Streams whose next move is not ready are left as they are.
  std::optional<Move> take(const Test &isWanted, const Test &isReady);
  /// The priority of the best move that the last `take` has passed over.
  float bestWaiting = HUGE_VALF;
  bool isSingleWaiting =
      false; ///< It has passed over a move that was added by itself, at its turn.

  std::list<MoveStream> streams;

private:
  static Move moveAt(const MoveStream &stream, const prior::Candidate &candidate);

  std::multimap<float, Move> singles;
};

} // namespace yf::search
