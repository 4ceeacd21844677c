// Which of the attempts that meet every example is the answer.
#include "search/CodeSearch.h"
#include "search/Dodges.h"
#include "search/Equivalence.h"
#include "search/Variations.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// After an answer, so many moves are tried for rivals, or for a likelier answer while likelier
/// moves are left. Each nat of suspicion makes the latter e times as many.
constexpr float movesForRivals = 16, movesForLikelier = 100, maxMovesForLikelier = 1500;
/// Other answers within this margin are rivals. A move that is half as far ahead is worth a build.
constexpr float rivalMargin = 2;
/// New arithmetic has so many forms that one of them often passes by chance.
constexpr float costOfFit = 2.5F;
/// Most faults take one edit, so two that do the work of one are a detour.
constexpr float costOfFurtherEdit = 2.5F;

} // namespace

/// What speaks for an answer's being an accident of weak examples, in nats.
float CodeSearch::suspicionOf(const Attempt &attempt) {
  float suspicion = 0;
  for (unsigned hole = 0; hole < attempt.trees.size(); ++hole)
    if (const TreePtr &tree = attempt.trees[hole])
      suspicion += spaceOf(hole).review(tree) + costOfNewTexts(*tree) +
                   costOfDodges(spaceOf(hole), hole, tree, request.cases, *active[0]);
  return suspicion;
}

/// For a fill, the prior's own word; for a repair, the cost of the edits.
float CodeSearch::costOf(const Attempt &attempt) {
  float cost = request.suspects ? attempt.cost + costOfFurtherEdit * float(attempt.edits - 1) : 0;
  for (unsigned hole = 0; hole < attempt.trees.size(); ++hole)
    if (const TreePtr &tree = attempt.trees[hole])
      cost += costOfDodges(spaceOf(hole), hole, tree, request.cases, *active[0]) +
              (request.suspects
                   ? costOfFit * float(addsNumbers(tools.context.sketch.holes[hole], *tree))
                   : spaceOf(hole).derive(tree).cost + costOfNewTexts(*tree));
  return cost;
}

/// The first answer need not be the likeliest: it may be an edit of a near miss, or better moves
/// may have been waiting for a build.
void CodeSearch::seekLikelierAnswer() {
  resume();
  const size_t first = tried;
  for (size_t end = first + size_t(movesForRivals); tried < end;) {
    tools.context.job.checkAlive();
    const std::vector<Move> moves = takeBatch(movesAtOnce, answers[0].cost + rivalMargin);
    tryBatch(moves);
    const float best = moves.empty() ? bestPostponed + rivalMargin / 2 : moves.back().priority;
    if (best < answers[0].cost)
      end = std::min(tried + size_t(movesForRivals),
                     first + size_t(std::min(movesForLikelier * std::exp(suspicionOf(answers[0])),
                                             maxMovesForLikelier)));
    if (moves.empty() && (best >= answers[0].cost || tried >= end || !compileNext(0)))
      break;
  }
}

judge::Finding CodeSearch::finish() {
  const auto keep = [&](const Attempt &attempt) {
    for (unsigned hole = 0; hole < attempt.terms.size(); ++hole)
      if (attempt.trees[hole])
        program.keep({hole, run::treeOf(attempt.terms[hole])});
  };
  const auto meaningOfAll = [&](const Attempt &attempt) {
    uint64_t meaning = 0;
    for (unsigned hole = 0; hole < attempt.terms.size(); ++hole)
      if (attempt.trees[hole])
        meaning += mixHash(
            hole, meaningOf(tools.context.sketch, spaceOf(hole).site, *attempt.trees[hole]));
    return meaning;
  };
  std::set<uint64_t> meanings = {meaningOfAll(answers[0])};
  judge::Finding finding{answers[0].terms};
  keep(answers[0]);
  for (const Attempt &other : llvm::drop_begin(answers))
    if (other.cost <= answers[0].cost + rivalMargin &&
        meanings.insert(meaningOfAll(other)).second) {
      finding.runnersUp.push_back(other.terms);
      keep(other);
    }
  judge.accept(request.cases, finding.terms);
  for (const unsigned hole : request.holes) {
    // The check then needs no build of its own after those that other holes need.
    if (const TreePtr tree = run::treeOf(finding.terms[hole]))
      for (const Part &part : varyParts(*tools.code.spaceOf(hole), tree))
        for (const TreePtr &variation : part.variations)
          program.keep({hole, variation});
    tools.code.forget(hole);
  }
  answers.clear();
  return finding;
}

} // namespace yf::search
