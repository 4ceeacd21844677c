// What a front of the search may try next, best first.
//
// A move changes some holes of a base, which is an attempt that has been run. Moves come in
// streams, each a list of candidates for one hole of one base. A move's priority is the candidate's
// cost plus the stream's offset, which says how far the search doubts that base and that hole. A
// move that is not compiled yet is postponed, and the agenda goes on to the next.
#pragma once

#include "search/Attempt.h"
#include "search/CodeSpace.h"

#include <list>

namespace yf::search {

struct Move {
  AttemptPtr base;
  llvm::SmallVector<run::Version, 1> changes;
  float cost = 0; ///< Of the attempt that it makes.
  float priority = 0;
  unsigned stage = 0;    ///< Of the numeric search, for a candidate with Computed parts.
  bool isUrgent = false; ///< Runs have shown it to be likely, so it is worth a build soon.
  bool isRetry = false;  ///< It has failed beside other code, and its priority says so.
};

struct MoveStream {
  AttemptPtr base;
  unsigned hole = 0;
  /// Makes the list when it is first needed, and may then add to the offset and the cost.
  std::function<std::shared_ptr<CandidateList>(MoveStream &)> open;
  float offset = 0;
  float baseCost = 0; ///< Adds to the cost of each move.
  size_t next = 0;

  std::shared_ptr<CandidateList> list;
  size_t firstPostponed = SIZE_MAX;
  float doubt = 0; ///< A further offset, which changes as other bases are found.
};

class Agenda {
public:
  void add(Move move);
  /// No move has a lower one. Infinite if there is none.
  float leastPriority() const;
  /// Takes the best move, if its priority is no more than this.
  std::optional<Move> take(float maxPriority = HUGE_VALF);
  /// Sets aside the move that was taken last, which cannot be tried yet.
  void postpone(Move move);
  /// Puts all those back in their places.
  void resume();

  std::list<MoveStream> streams;

private:
  std::multimap<float, Move> singles;
  std::vector<Move> postponedSingles;
  MoveStream *source = nullptr; ///< Of the move that was taken last.
};

} // namespace yf::search
