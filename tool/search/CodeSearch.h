// The search for code, which fills and repairs share.
//
// It tries moves in the order of the agenda, on a few active examples. An attempt that meets those
// is run on all, and an example that it fails becomes active. The attempts that came closest become
// bases, whose edits join the agenda. A fill starts from the candidates that the prior writes from
// nothing; a repair starts from the edits of the present actions. Moves are compiled in batches.
#pragma once

#include "judge/Group.h"
#include "search/Agenda.h"
#include "search/Detour.h"
#include "search/OpenText.h"
#include "search/Tools.h"

#include <unordered_set>

namespace yf::search {

/// Moves that are tried side by side. It is fixed, so that results do not depend on the cores.
constexpr size_t movesAtOnce = 8;

/// When to give up. A larger grammar has more to make candidates of, and a user who waits longer.
inline size_t mostCandidatesFor(const Grammar &grammar) {
  return 5000 + 150 * grammar.actions.size();
}

class CodeSearch {
public:
  struct Suspect {
    unsigned hole = 0;
    float doubt = 0; ///< How much less likely it is to be at fault than the first, in nats.
  };
  struct Request {
    judge::HoleSet holes;  ///< To fill; none for a repair.
    judge::Cases cases;    ///< That must be met.
    judge::Cases allCases; ///< With those that do not reach the holes.
    Completion start;      ///< With any terms that the holes have had.
    /// For a repair, the actions that may make these terms fail this case.
    std::function<std::vector<Suspect>(const Completion &, judge::Case &)> suspects;
    std::function<bool(unsigned hole, const Tree &)> allows = [](unsigned, const Tree &) {
      return true;
    };
    /// Whether terms that meet every example are an answer.
    std::function<bool(const Completion &)> accepts = [](const Completion &) { return true; };
  };

  CodeSearch(SearchTools &tools, Request request);
  CodeSearch(const CodeSearch &) = delete;
  CodeSearch &operator=(const CodeSearch &) = delete;

  /// Goes on until it has tried this many candidates in all, or more while it is getting closer.
  std::optional<judge::Finding> run(size_t candidates);

  size_t triedCount() const { return tried; }
  /// The attempt that came closest and spoilt nothing, and a case that it fails.
  const Attempt &closest() const;
  judge::Case *closestFailure() const {
    return active[std::min(closest().passed, active.size() - 1)];
  }
  /// How it fails that case. It is known even if the job's time is up.
  std::string closestMismatch;
  HoleSpace &spaceOf(unsigned hole);

private:
  // CodeSearch.cpp
  void deferHazardousCase();
  void start();
  bool isWanted(const Move &move);
  bool isReady(const Move &move);
  Attempt attemptOf(const Move &move);
  std::optional<Move> takeMove(float maxPriority = HUGE_VALF);
  void resume();
  std::vector<Move> takeBatch(size_t size, float maxPriority = HUGE_VALF);
  bool compileNext(size_t candidatesLeft);
  void tryBatch(const std::vector<Move> &moves);
  void judgeOnActive(Attempt &attempt);
  bool settle(Attempt attempt);
  // Answers.cpp
  float suspicionOf(const Attempt &attempt);
  float costOf(const Attempt &attempt);
  void seekLikelierAnswer();
  judge::Finding finish();
  // Moves.cpp
  void inform();
  void addFreshStreams(const AttemptPtr &base);
  void addJointMoves();
  void addSharingMoves();
  void addPairedEdits(const std::vector<Suspect> &suspects);
  void addSuspectStreams(const AttemptPtr &base, const std::vector<Suspect> &suspects);
  void addTransfers(const AttemptPtr &base, unsigned hole, float doubt);
  void addEditStream(const AttemptPtr &base, unsigned hole);
  void addStreams(const AttemptPtr &base);
  // Bases.cpp
  void describeClosest();
  bool spoilsPassingCase(const Attempt &attempt);
  void consider(Attempt attempt);
  void weighStreams(const std::map<AttemptPtr, size_t> &ranks);
  // OpenParts.cpp
  std::vector<GapTexts> readTexts(const Attempt &attempt);
  void addTextMoves(const Move &move, const Attempt &attempt,
                    const std::vector<GapTexts> &readings);
  bool numbersShow(const Attempt &attempt, unsigned hole);
  void tryNumbers(const Move &move, Attempt attempt);

  SearchTools &tools;
  judge::Judge &judge;
  run::Program &program;
  Request request;
  std::map<unsigned, std::shared_ptr<HoleSpace>> spaces;
  std::vector<std::shared_ptr<HoleSpace>> retiredSpaces;
  std::optional<prior::Evidence> evidence;

  judge::Cases active;
  Agenda agenda;
  AttemptPtr root;
  std::vector<AttemptPtr> bases;        ///< Closest first.
  std::map<uint64_t, float> nicheCosts; ///< The least at which each has made headway.
  std::map<unsigned, MoveStream *> freshStreams;
  std::unordered_set<uint64_t> seen;
  std::vector<Attempt> answers;
  size_t tried = 0, builds = 0, longNumericSearches = 0;
  size_t triedAtProgress = 0; ///< When an attempt last came closer than all before it.
  Detour detour{0, request.holes.size()};
  float bestPostponed = HUGE_VALF; ///< Once there is an answer, the least cost of a postponed move.
};

} // namespace yf::search
