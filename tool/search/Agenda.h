// What the search for code may try next, best first.
//
// A move changes some holes of a base, which is an attempt that has been run. Moves come in
// streams, each a list of candidates for one hole of one base. A move's priority is the candidate's
// cost plus the stream's offset, which says how far the search doubts that base and that hole. A
// move that is not compiled yet is postponed, and the agenda goes on to the next.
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
  size_t edits = 0; ///< The changes that led to it.
  /// It is a repair that breaks an example which passed. It may lack only a condition, but more
  /// often it prints what the failing examples expect by accident.
  bool spoils = false;

  bool isCloserThan(const Attempt &other) const {
    return passed != other.passed ? passed > other.passed : distance < other.distance;
  }
};
using AttemptPtr = std::shared_ptr<const Attempt>;

struct Move {
  AttemptPtr base;
  llvm::SmallVector<run::Version, 1> changes;
  float cost = 0; ///< Of the attempt that it makes.
  float priority = 0;
  unsigned stage = 0; ///< Of the numeric search, for a candidate with Computed parts.
};

struct MoveStream {
  AttemptPtr base;
  unsigned hole = 0;
  /// Makes the list when it is first needed, and may then add to the offset and the cost.
  std::function<CandidateList &(MoveStream &)> open;
  float offset = 0;
  float baseCost = 0; ///< Adds to the cost of each move.
  size_t next = 0, end = SIZE_MAX;

  CandidateList *list = nullptr;
  size_t firstPostponed = SIZE_MAX;
  float doubt = 0; ///< A further offset, which changes as other bases are found.
};

class Agenda {
public:
  using Test = std::function<bool(const Move &)>;

  void add(Move move);
  /// Takes the best move, if it costs no more than this. Those that fail the test are dropped.
  std::optional<Move> take(const Test &isWanted, float maxPriority = HUGE_VALF);
  /// Whether that move had been added by itself.
  bool wasSingle() const { return !source; }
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
