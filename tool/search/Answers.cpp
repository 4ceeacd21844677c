// What the search does once every example is met: it seeks likelier code, and collects the rivals.
#include "search/Search.h"

#include "search/Equivalence.h"
#include "search/Variations.h"

#include <cmath>

namespace yf::search {
namespace {

/// After an answer, so many moves are tried for rivals, or for a likelier answer while likelier
/// moves are left. Each nat of suspicion makes the latter e times as many.
constexpr float movesForRivals = 16, movesForLikelier = 100, maxMovesForLikelier = 1500;
/// Other answers within this margin are rivals. A move that is half as far ahead is worth a build.
constexpr float rivalMargin = 2;
/// Among many holes some always have such moves, so their answers must also be this suspect.
constexpr float suspicionWorthBuild = 4;
/// In nats: how much less likely than its other code a hole's must be to start an excursion.
constexpr float regretIfMet = 3;

} // namespace

bool Search::isWorthBuild(Front &front, const Move &move) const {
  const Attempt &answer = front.answers[0];
  return (lone || front.suspicionOf(answer) >= suspicionWorthBuild) &&
         front.costOf(front.attemptOf(move)) < answer.cost - rivalMargin / 2;
}

/// The first answer need not be the likeliest: it may be an edit of a near miss, or better moves
/// may have been waiting for a build.
void Search::refine() {
  if (descent) {
    descent->aimAtAll(regretIfMet);
    while (excursions->makeNext(regretIfMet))
      continue;
    descent->aimAtAll(HUGE_VALF);
  }
  resume();
  const size_t triedAtAnswer = triedCount();
  struct Allowance {
    size_t first = 0, end = 0;
  };
  std::map<const Front *, Allowance> allowances;
  for (const Front *front : fronts)
    allowances[front] = {front->tried, front->tried + size_t(movesForRivals)};
  const Ceiling ceiling = [&](const Front &front) {
    return !front.hasBegun() ? HUGE_VALF
           : front.answers.empty() || front.tried >= allowances[&front].end
               ? -HUGE_VALF
               : front.answers[0].cost + rivalMargin;
  };
  const auto allowMore = [&](Front &front) {
    const float moves = movesForLikelier * std::exp(front.suspicionOf(front.answers[0]));
    Allowance &own = allowances[&front];
    own.end = std::min(front.tried + size_t(movesForRivals),
                       own.first + size_t(std::min(moves, maxMovesForLikelier)));
  };
  for (;;) {
    tools.context.job.checkAlive();
    ByFront<Move> moves = takeBatch(movesAtOnce, ceiling);
    if (moves.empty() && (!waitsForLikelier || !compileNext(triedCount() - triedAtAnswer, ceiling)))
      return;
    ByFront<float> priorities;
    for (const auto &[front, move] : moves)
      priorities.emplace_back(front, move.priority);
    tryBatch(std::move(moves));
    for (const auto &[front, priority] : priorities)
      if (priority < front->answers[0].cost)
        allowMore(*front);
  }
}

judge::Finding Search::finish() {
  run::Program &program = tools.context.program;
  const auto keep = [&](const Attempt &attempt) {
    for (const Change &change : attempt.changes)
      program.keep({change.hole, run::treeOf(change.term)});
  };
  judge::Finding finding{lone ? lone->termsOf(lone->answers[0]) : held};
  if (tools.dissent)
    tools.dissent->costOfAnswer = lone ? lone->answers[0].cost : descent->costOfCode();
  for (Front *front : fronts) {
    std::set<uint64_t> meanings;
    for (const Attempt &answer : front->answers) {
      uint64_t meaning = 0;
      for (const Change &change : answer.changes)
        meaning += mixHash(change.hole, meaningOf(tools.context.sketch,
                                                  front->spaceOf(change.hole).site, *change.tree));
      if (answer.cost > front->answers[0].cost + rivalMargin || !meanings.insert(meaning).second)
        continue;
      keep(answer);
      if (meanings.size() > 1)
        finding.runnersUp.push_back(withChanges(lone ? held : finding.terms, answer.changes));
    }
    front->answers.clear();
  }
  tools.judge.accept(cases, finding.terms);
  for (const unsigned hole : holes) {
    if (judge::casesReaching(cases, hole).empty())
      finding.terms[hole] = nullptr;
    // The check then needs no build of its own after those that other holes need.
    if (const TreePtr tree = run::treeOf(finding.terms[hole]); tree && lone)
      for (const Part &part : varyParts(*tools.code.spaceOf(hole), tree))
        for (const TreePtr &variation : part.variations)
          program.keep({hole, variation});
    tools.code.forget(hole);
  }
  return finding;
}

} // namespace yf::search
