#include "search/Search.h"

#include "search/Batch.h"

#include <cmath>

namespace yf::search {
namespace {

/// A build holds about as many versions at first as double its time, which is one more for each
/// action of the grammar, up to a bound. They grow with the number of candidates that have failed.
constexpr size_t leastBatch = 80, largestFirstBatch = 160, largestBatch = 1200;
/// So many builds stay that small if a few likely moves wait, or an attempt has met an example.
/// After that, many small builds would cost more than a few large ones.
constexpr size_t smallBuilds = 2;
/// A build for many holes takes so many times as long as one for a single hole in C, and so does
/// any in C++. A lone hole's small builds do not wait for that, since they so often bring the
/// answer.
constexpr size_t slownessOfMany = 3, slownessOfCxx = 6;
/// A search that has gone on so long gives the moves that wait a build before it gives up.
constexpr size_t movesBeforeLastBuild = 2000;
/// After so many moves, what the runs have shown is worth a new prior.
constexpr size_t uninformedMoves = 32;
/// A front that is getting closer goes on for this many moves more, within so many times its due.
constexpr size_t movesAfterProgress = 200, maxExtension = 5;
/// Each of so many holes in doubt gets the moves of a lone hole, and more share those.
constexpr size_t fullShares = 3;
/// Code that misses only one example, and that by a word or two, is seldom more than so many moves
/// from meeting it, unless the example is wrong.
constexpr size_t movesForOneExample = 2000;
/// Excursions get a turn after so many moves with no progress, and at most this share of the moves.
constexpr size_t movesBeforeExcursion = 150;
constexpr float shareOfExcursions = 0.4F;
/// In nats: how much less likely than its other code a hole's must be to start one.
constexpr float regretIfStuck = -2;

} // namespace

Search::Search(SearchTools &tools, judge::HoleSet open, judge::Cases wanted,
               const judge::Cases &allCases, Completion start)
    : tools(tools), holes(std::move(open)), cases(std::move(wanted)), held(std::move(start)) {
  tools.dissent.reset();
  if (holes.size() > 1 && !cases.empty()) {
    descent = std::make_unique<Descent>(tools, held, holes, cases, allCases);
    excursions = std::make_unique<Excursions>(tools, *descent);
    fronts = descent->fronts();
  } else {
    lone = std::make_unique<FillFront>(tools, held, *holes.begin(), allCases, true);
    lone->aimAt(cases);
    fronts = {lone.get()};
  }
  resume();
}

Search::Search(SearchTools &tools, judge::Cases wanted, RepairTerms terms)
    : tools(tools), cases(std::move(wanted)), held(tools.context.sketch.holes.size()),
      lone(std::make_unique<RepairFront>(tools, held, cases, std::move(terms))) {
  tools.dissent.reset();
  fronts = {lone.get()};
  lone->aimAt(cases);
}

size_t Search::triedCount() const {
  return countTried(fronts) + (excursions ? excursions->tried : 0);
}

size_t Search::shareCount() const {
  return descent ? std::clamp<size_t>(closest.holes.size(), 1, fullShares) : 1;
}

/// Ends early once so much has been done in the place of better moves that a build is due.
ByFront<Move> Search::takeBatch(size_t size, const Ceiling &ceiling) {
  ByFront<Move> moves;
  size_t work = tools.code.catalog.work;
  const auto isBuildDue = [&] {
    tools.context.job.checkAlive();
    const size_t before = std::exchange(work, tools.code.catalog.work);
    timing.noteListing(work - before);
    return timing.isBuildDue();
  };
  while (moves.size() < size) {
    std::optional<std::pair<Front *, Move>> next = takeBest(fronts, ceiling, isBuildDue);
    if (!next)
      break;
    auto &[front, move] = *next;
    const float priority = move.priority + front->doubt;
    const auto twin = llvm::find_if(moves, [&, key = keyOf(move)](const auto &other) {
      return other.first == next->first && keyOf(other.second) == key;
    });
    if (twin != moves.end()) {
      // A repair costs what the shortest way to it does.
      const Move &other = twin->second;
      if (std::pair(move.base->edits, move.cost) < std::pair(other.base->edits, other.cost))
        *twin = std::move(*next);
    } else if (front->isReady(move)) {
      timing.noteTried(priority);
      moves.push_back(std::move(*next));
    } else {
      const bool isAnswered = !front->answers.empty();
      waitsForLikelier = waitsForLikelier || (isAnswered && isWorthBuild(*front, move));
      // Of many holes most are right already, so what waits for them is no reason to hurry.
      const bool isFresh = lone && !holes.empty() && move.base->edits == 0 && !move.isUrgent;
      timing.notePostponed(move.isUrgent && (lone || move.stage == 0),
                           isFresh && !isAnswered ? std::exp(-priority) : 0);
      front->agenda.postpone(std::move(move));
    }
  }
  return moves;
}

void Search::tryBatch(ByFront<Move> moves) {
  const size_t due = triedCount() + moves.size();
  const ByFront<Attempt> attempts = tryMoves(tools.context.job, std::move(moves));
  timing.noteRuns(triedCount() - due);
  // The moves that wait were for other code, and those that are compiled are worth another try.
  if (descent && descent->consider(attempts))
    resume();
}

/// Returns whether it has made an excursion.
bool Search::wander(size_t leastIdle) {
  const size_t idle = triedCount() - triedAtProgress;
  return descent && idle >= leastIdle &&
         float(excursions->tried - wanderedAtProgress) <= shareOfExcursions * float(idle) &&
         excursions->makeNext(regretIfStuck);
}

void Search::resume() {
  for (Front *front : fronts)
    front->agenda.resume();
  const bool isSlow = tools.context.sketch.isCxx && (descent || builds >= smallBuilds);
  timing = {descent ? builds - buildsAtProgress : builds, isSlow    ? slownessOfCxx
                                                          : descent ? slownessOfMany
                                                                    : 1};
  waitsForLikelier = false;
}

void Search::takeStock() {
  if (descent) {
    descent->takeStock();
    excursions->allowRepeats();
  } else if (!std::exchange(isInformed, true)) {
    if (!holes.empty())
      tools.code.learnFrom(withChanges(held, Change{*holes.begin()}));
    lone->inform();
    resume();
  }
}

bool Search::compileNext(size_t candidatesLeft, const Ceiling &ceiling) {
  const size_t first =
      std::min(leastBatch + tools.context.sketch.grammar.actions.size(), largestFirstBatch);
  const size_t tried = triedCount() - (descent ? triedAtProgress : 0);
  const bool isPromising =
      timing.isForLikelyMoves() || (lone && lone->hasBegun() && lone->closest().passed > 0);
  const size_t least = first * shareCount();
  const size_t size = isPromising && builds - buildsAtProgress < smallBuilds
                          ? least
                          : std::min({least + tried, largestBatch, candidatesLeft + least});
  takeStock();
  ++builds;
  resume();
  Batch batch(tools.code, tools.context.program, size, lone && builds == 1);
  const auto isFull = [&] {
    tools.context.job.checkAlive();
    return batch.isFull();
  };
  while (std::optional<std::pair<Front *, Move>> next = takeBest(fronts, ceiling, isFull)) {
    auto &[front, move] = *next;
    for (const auto &[hole, tree] : move.changes)
      batch.add(hole, tree, move.priority + front->doubt);
    front->agenda.postpone(std::move(move));
  }
  resume();
  const bool hasMoves = !batch.versions.empty();
  if (descent)
    llvm::append_range(batch.versions, descent->likeliestVersions());
  for (const unsigned hole : holes)
    tools.code.waiting.erase(hole);
  tools.code.compile(tools.context.program, batch.versions);
  return hasMoves;
}

void Search::noteProgress() {
  const size_t now = descent ? descent->progress : lone->triedAtProgress;
  if (descent)
    closest.holes = descent->holesInDoubt();
  if ((lone && !lone->hasBegun()) || std::exchange(progress, now) == now)
    return;
  triedAtProgress = triedCount();
  if (descent) {
    buildsAtProgress = builds;
    wanderedAtProgress = excursions->tried;
    closest.terms = held;
    closest.failure = descent->easiestFailure();
    if (!tools.dissent)
      tools.dissent = descent->dissent();
  } else {
    const Attempt &attempt = lone->closest();
    closest = {lone->termsOf(attempt), {}, lone->caseFailedBy(attempt)};
    for (const Change &change : attempt.changes)
      if (change.tree) {
        closest.holes.push_back(change.hole);
        tools.context.program.keep({change.hole, run::treeOf(change.term)});
      }
  }
  closest.mismatch = describeMismatch(closest.failure->example,
                                      tools.judge.run(*closest.failure, closest.terms).process);
}

std::optional<judge::Finding> Search::run(size_t candidates) {
  if (cases.empty())
    return std::nullopt;
  bool hasHadLastBuild = false;
  for (size_t limit = candidates; !isMet();) {
    tools.context.job.checkAlive();
    noteProgress();
    const size_t tried = triedCount();
    if (descent)
      limit = triedAtProgress + (tools.dissent ? std::min(candidates, movesForOneExample)
                                               : candidates * shareCount());
    else if (lone->triedAtProgress > 0)
      limit = std::clamp(triedAtProgress + movesAfterProgress, limit, maxExtension * candidates);
    if (tried >= limit)
      return std::nullopt;
    if (lone && tried >= uninformedMoves)
      takeStock();
    if (wander(movesBeforeExcursion))
      continue;
    if (tried >= movesBeforeLastBuild && limit - tried <= timing.postponedCount() &&
        !std::exchange(hasHadLastBuild, true))
      compileNext(limit - tried, noCeiling);
    // No edit of a repair is compiled at first.
    ByFront<Move> moves =
        takeBatch(holes.empty() && builds == 0 ? 0 : std::min(movesAtOnce, tried + 2), noCeiling);
    if (moves.empty() && !isMet() && !compileNext(limit - tried, noCeiling) && !wander(0))
      return std::nullopt;
    tryBatch(std::move(moves));
  }
  try {
    refine();
  } catch (const Failure &failure) {
    // The answer that it has is worth more than a likelier one.
    if (failure.kind != Failure::Kind::TimedOut)
      throw;
  }
  return finish();
}

Completion Search::supportedTerms() {
  if (descent)
    return descent->supportedTerms();
  return holes.empty() ? held : withChanges(held, Change{*holes.begin()});
}

} // namespace yf::search
