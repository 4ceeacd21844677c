// One line of the search: the code of one hole, a repair, or several holes changed together.
//
// A front tries moves in the order of its agenda, on a few active examples, beside the code that
// the search holds for the other holes. An attempt that meets those is run on all of the front's
// examples, and one that it fails becomes active. The near misses become bases for further moves.
#pragma once

#include "search/Agenda.h"
#include "search/NearMisses.h"
#include "search/OpenText.h"
#include "search/Tools.h"

#include <unordered_set>

namespace yf::search {

class Front {
public:
  /// `held` is the search's code for each hole, and may change between moves.
  Front(SearchTools &tools, const Completion &held, const judge::Cases &allCases, bool isRepair)
      : tools(tools), judge(tools.judge), held(held), allCases(allCases), isRepair(isRepair),
        nearMisses(isRepair) {}
  virtual ~Front() = default;
  Front(const Front &) = delete;
  Front &operator=(const Front &) = delete;

  /// It will begin anew on these examples, at the next `restart`.
  void aimAt(judge::Cases wanted);
  void restart();
  /// No move has a lower one. It includes the doubt.
  float leastPriority() const;
  /// The best move that is new, unless its priority with the doubt is above this.
  std::optional<Move> take(float maxPriority);
  /// Whether the program has the code.
  bool isCompiled(unsigned hole, const TreePtr &tree) const;
  bool isReady(const Move &move) const;
  /// Gives each hole a prior that knows the other holes' code, and what the runs have shown.
  virtual void inform() {}

  /// A move on its way through the three steps below, of which only `run` is thread-safe.
  struct Trial {
    Move move;
    Attempt attempt;
    std::vector<GapTexts> readings;
  };
  Trial prepare(Move move);
  void run(Trial &trial);
  /// The attempt as it has fared, unless it had gaps.
  std::optional<Attempt> conclude(Trial trial);

  virtual HoleSpace &spaceOf(unsigned hole) = 0;
  /// What it takes to write the attempt's code, in nats.
  virtual float costOf(const Attempt &attempt) = 0;
  /// The part of that which speaks for its being an accident of weak examples.
  float suspicionOf(const Attempt &attempt);
  Attempt attemptOf(const Move &move);
  Completion termsOf(const Attempt &attempt) const { return withChanges(held, attempt.changes); }
  /// The attempt that came closest and spoilt nothing, and a case that it fails.
  const Attempt &closest() const;
  judge::Case *caseFailedBy(const Attempt &attempt) const {
    return active[std::min(attempt.passed, active.size() - 1)];
  }
  bool hasBegun() const { return root != nullptr; }

  Agenda agenda;
  judge::Cases cases;
  float doubt = 0; ///< How much less likely it is to make progress than the best front, in nats.
  std::vector<Attempt> answers; ///< Those that meet all its cases, the likeliest first.
  size_t tried = 0;             ///< In moves. A numeric search counts as many.
  size_t triedAtProgress = 0;   ///< When an attempt last came closer than all before it.

protected:
  /// Chooses the root and the first active case, and puts the first moves on the agenda.
  virtual void begin() = 0;
  /// Adds the moves from a new near miss.
  virtual void extend(const AttemptPtr &base) { addEditStreams(base); }
  /// May put a move off, by raising its priority, or refuse it.
  virtual bool admits(Move &) { return true; }
  /// Whether an attempt that meets every case is an answer.
  virtual bool accepts(const Attempt &) { return true; }
  /// Completes what is known of an attempt that may become a near miss, or refuses it.
  virtual bool appraise(Attempt &attempt) = 0;

  /// What speaks against the code that its prior cannot see.
  float costBeyondPrior(const Change &change);
  void setRoot(Changes changes);
  void judgeOnActive(Attempt &attempt);
  /// Takes an attempt that has been judged on the cases which were active then. Returns whether it
  /// is an answer.
  bool settle(Attempt &attempt);
  void addEditStreams(const AttemptPtr &base);
  /// Keeps the attempt if it is the cheapest yet that fails only one example.
  void noteDissent(const Attempt &attempt, float cost);

  SearchTools &tools;
  judge::Judge &judge;
  const Completion &held;
  const judge::Cases &allCases;
  const bool isRepair;
  judge::Cases active;
  AttemptPtr root; ///< What near misses must come closer than. Null until it has begun.
  NearMisses nearMisses;
  bool hasOtherFaults = isRepair; ///< An output may be wrong in places that it has no part in.

private:
  /// Whether no other front is at work on the same examples.
  bool ownsAllFaults() const { return isRepair || !hasOtherFaults; }
  bool takeAnswer(Attempt &attempt);
  void consider(Attempt attempt);
  // OpenParts.cpp
  std::vector<GapTexts> readTexts(const Attempt &attempt);
  std::vector<GapTexts> readMessageOfCheck(const Attempt &attempt);
  void addTextMoves(const Trial &trial);
  bool numbersShow(const Attempt &attempt, size_t change);
  bool findNumbers(const Move &move, Attempt &attempt);

  std::unordered_set<uint64_t> seen;
  size_t longNumericSearches = 0, dissentsTried = 0;
};

/// The share of a base's own cost that its moves inherit. An unlikely base is a likely accident.
constexpr float inheritedShare = 0.15F;
/// A candidate that has failed beside other code is less likely to be right beside this.
constexpr float retryOffset = 1;

/// The same for moves that lead to the same code.
uint64_t keyOf(const Move &move);

} // namespace yf::search
