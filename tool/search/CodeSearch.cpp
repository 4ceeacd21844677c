#include "search/CodeSearch.h"

#include "judge/Distance.h"
#include "search/Batch.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// A build holds about as many versions at first as double its time, which is one more for each
/// action of the grammar, up to a bound. They grow with the number of candidates that have failed.
constexpr size_t leastBatch = 80, largestFirstBatch = 160, largestBatch = 1200;
/// So many builds stay that small if a few likely moves wait, or an attempt has met an example.
/// After that, many small builds would cost more than a few large ones.
constexpr size_t smallBuilds = 2;
/// After so many moves, what the runs have shown is worth a new prior.
constexpr size_t uninformedMoves = 32;
/// A search that is getting closer goes on for this many moves more, within so many times its due.
constexpr size_t movesAfterProgress = 200, maxExtension = 5;

bool has(const Attempt &attempt, Template::Kind kind, llvm::ArrayRef<run::Version> changes) {
  return llvm::any_of(changes, [&](const run::Version &change) {
    return countParts(*attempt.trees[change.hole], kind) > 0;
  });
}

uint64_t keyOf(const Move &move) {
  uint64_t key = move.stage;
  for (unsigned hole = 0; hole < move.base->terms.size(); ++hole) {
    const auto *change =
        llvm::find_if(move.changes, [&](const run::Version &each) { return each.hole == hole; });
    const TreePtr &tree = change != move.changes.end() ? change->tree : move.base->trees[hole];
    if (tree || move.base->terms[hole])
      key = mixHash(mixHash(key, hole), tree ? tree->hash : judge::hashOf(move.base->terms[hole]));
  }
  return key;
}

} // namespace

CodeSearch::CodeSearch(SearchTools &tools, Request request)
    : tools(tools), judge(tools.judge), program(tools.context.program),
      request(std::move(request)) {}

HoleSpace &CodeSearch::spaceOf(unsigned hole) {
  std::shared_ptr<HoleSpace> &space = spaces[hole];
  if (!space)
    space =
        evidence ? tools.code.informed(hole, *evidence, request.start) : tools.code.spaceOf(hole);
  return *space;
}

/// The shortest example is often the one for a guard, such as "5/0". Code that lacks only the guard
/// would come no closer to it, and so would never be edited.
void CodeSearch::deferHazardousCase() {
  constexpr size_t casesTried = 4;
  const unsigned hole = *request.holes.begin();
  const prior::Candidate *likeliest = spaceOf(hole).fresh.at(0);
  if (!likeliest || !isComplete(*likeliest->tree) || !isReady({nullptr, {{hole, likeliest->tree}}}))
    return;
  Completion terms = request.start;
  terms[hole] = tools.code.termOf(hole, likeliest->tree);
  judge::Cases &cases = request.cases;
  if (judge.outcome(*cases[0], terms).distance < judge::crashDistance)
    return;
  for (size_t i = 1; i < std::min(cases.size(), casesTried); ++i)
    if (judge.outcome(*cases[i], terms).passes())
      return std::swap(cases[0], cases[i]);
}

void CodeSearch::start() {
  Attempt first{request.start, Trees(request.start.size())};
  // An example that expects only an error says little, and one that passes already says nothing.
  // One that hangs would most likely do so with each wrong edit too.
  judge::Cases &cases = request.cases;
  judge.sortMostTellingFirst(cases);
  const auto weakness = [&](judge::Case *subject) {
    const bool isTraced =
        llvm::none_of(subject->holes, [&](unsigned hole) { return first.terms[hole]; });
    return std::tuple(
        isTraced && judge.outcome(*subject, first.terms).passes(),
        subject->example.expectsError && subject->example.output.empty(),
        request.suspects && subject->traced.process.end == ProcessResult::End::TimedOut,
        llvm::count_if(subject->holes, [&](unsigned hole) { return request.holes.count(hole); }));
  };
  std::map<judge::Case *, decltype(weakness(nullptr))> weaknesses;
  for (judge::Case *subject : cases)
    weaknesses[subject] = weakness(subject);
  llvm::stable_sort(cases,
                    [&](judge::Case *a, judge::Case *b) { return weaknesses[a] < weaknesses[b]; });
  if (request.holes.size() == 1)
    deferHazardousCase();
  active = {cases[0]};
  judgeOnActive(first);
  if (first.passed > 0)
    if (judge::Case *refuter = judge.refute(cases, first.terms).subject) {
      active = {refuter};
      judgeOnActive(first);
    }
  // A placeholder that passes by chance must not hide the candidates that nearly do.
  if (first.passed > 0)
    first = {first.terms, first.trees, 0, 0, ~0U};
  root = std::make_shared<const Attempt>(std::move(first));
  describeClosest();
  if (request.suspects) {
    inform();
    const std::vector<Suspect> suspects = request.suspects(root->terms, *active[root->passed]);
    addPairedEdits(suspects);
    return addSuspectStreams(root, suspects);
  }
  addFreshStreams(root);
  addJointMoves();
  addSharingMoves();
  for (const unsigned hole : request.holes)
    if (run::treeOf(root->terms[hole]))
      addEditStream(root, hole);
}

Attempt CodeSearch::attemptOf(const Move &move) {
  Attempt attempt{move.base->terms, move.base->trees, move.cost};
  attempt.edits = move.base->edits + move.changes.size();
  for (const auto &[hole, tree] : move.changes) {
    attempt.trees[hole] = tree;
    attempt.terms[hole] = tools.code.termOf(hole, tree);
  }
  return attempt;
}

bool CodeSearch::isWanted(const Move &move) {
  return !seen.count(keyOf(move)) && llvm::all_of(move.changes, [&](const run::Version &change) {
    return request.allows(change.hole, *change.tree) &&
           !program.isRejected(change.hole,
                               *withMarkers(tools.code.catalog.store, change.tree, change.hole));
  });
}

bool CodeSearch::isReady(const Move &move) {
  return llvm::all_of(move.changes, [&](const run::Version &change) {
    return program.numberOf(change.hole,
                            *withMarkers(tools.code.catalog.store, change.tree, change.hole)) != 0;
  });
}

std::optional<Move> CodeSearch::takeMove(float maxPriority) {
  return agenda.take([&](const Move &move) { return isWanted(move); }, maxPriority);
}

/// Ends early once so much has been done in the place of better moves that a build is due.
std::vector<Move> CodeSearch::takeBatch(size_t size, float maxPriority) {
  std::vector<Move> moves;
  while (moves.size() < size && !detour.isBuildDue()) {
    std::optional<Move> move = takeMove(maxPriority);
    if (!move)
      break;
    const auto twin = llvm::find_if(
        moves, [&, key = keyOf(*move)](const Move &other) { return keyOf(other) == key; });
    if (twin != moves.end()) {
      // A repair costs what the shortest way to it does.
      if (std::pair(move->base->edits, move->cost) < std::pair(twin->base->edits, twin->cost))
        *twin = std::move(*move);
    } else if (isReady(*move)) {
      detour.noteTried(move->priority);
      moves.push_back(std::move(*move));
    } else {
      if (!answers.empty())
        bestPostponed = std::min(bestPostponed, costOf(attemptOf(*move)));
      const bool isFresh = move->base == root && !agenda.wasSingle() && !request.suspects;
      detour.notePostponed(agenda.wasSingle() && move->changes.size() == 1,
                           isFresh && answers.empty() ? std::exp(-move->priority) : 0);
      agenda.postpone(std::move(*move));
    }
  }
  return moves;
}

void CodeSearch::resume() {
  agenda.resume();
  detour = {builds, request.holes.size()};
  bestPostponed = HUGE_VALF;
}

bool CodeSearch::compileNext(size_t candidatesLeft) {
  const size_t first =
      std::min(leastBatch + tools.context.sketch.grammar.actions.size(), largestFirstBatch);
  const bool isPromising = detour.isForLikelyMoves() || closest().passed > root->passed;
  const size_t size = isPromising && builds < smallBuilds
                          ? first
                          : std::min({first + tried, largestBatch, candidatesLeft + first});
  if (!evidence)
    inform();
  ++builds;
  resume();
  Batch batch(tools.code, program, size, builds == 1);
  for (std::optional<Move> move; !batch.isFull() && (move = takeMove());) {
    for (const auto &[hole, tree] : move->changes)
      batch.add(hole, tree, move->priority);
    agenda.postpone(std::move(*move));
  }
  resume();
  for (const unsigned hole : request.holes)
    tools.code.waiting.erase(hole);
  tools.code.compile(program, batch.versions, request.start);
  return !batch.versions.empty();
}

void CodeSearch::judgeOnActive(Attempt &attempt) {
  for (attempt.passed = 0; attempt.passed < active.size(); ++attempt.passed) {
    const judge::Outcome &outcome = judge.outcome(*active[attempt.passed], attempt.terms);
    attempt.distance = outcome.distance;
    attempt.fingerprint = outcome.fingerprint;
    if (!outcome.passes())
      break;
  }
}

/// Takes an attempt that has been judged on the cases which were active then. Returns whether it is
/// an answer.
bool CodeSearch::settle(Attempt attempt) {
  const bool isWhole =
      llvm::all_of(request.holes, [&](unsigned hole) { return attempt.terms[hole]; });
  if (attempt.distance == 0)
    judgeOnActive(attempt);
  if (attempt.distance == 0 && isWhole && !answers.empty() && costOf(attempt) >= answers[0].cost) {
    attempt.cost = costOf(attempt);
    answers.push_back(std::move(attempt));
    return true;
  }
  if (attempt.distance == 0) {
    if (judge::Case *refuter = judge.refute(request.cases, attempt.terms).subject) {
      active.push_back(refuter);
      judgeOnActive(attempt);
    } else if (isWhole) {
      attempt.cost = costOf(attempt);
      const bool isAccepted = request.accepts(attempt.terms);
      if (isAccepted)
        answers.insert(answers.begin(), std::move(attempt));
      return isAccepted;
    }
  }
  consider(std::move(attempt));
  return false;
}

void CodeSearch::tryBatch(const std::vector<Move> &moves) {
  std::vector<Attempt> attempts;
  attempts.reserve(moves.size());
  for (const Move &move : moves) {
    seen.insert(keyOf(move));
    attempts.push_back(attemptOf(move));
  }
  const auto hasOpen = [&](size_t i, Template::Kind kind) {
    return has(attempts[i], kind, moves[i].changes);
  };
  std::vector<std::vector<GapTexts>> readings(moves.size());
  tools.context.job.forEach(moves.size(), [&](size_t i) {
    if (hasOpen(i, Template::Kind::Computed))
      return;
    if (hasOpen(i, Template::Kind::OpenText))
      readings[i] = readTexts(attempts[i]);
    else
      judgeOnActive(attempts[i]);
  });
  tried += moves.size();
  for (size_t i = 0; i < moves.size(); ++i)
    if (hasOpen(i, Template::Kind::Computed))
      tryNumbers(moves[i], std::move(attempts[i]));
    else if (hasOpen(i, Template::Kind::OpenText))
      addTextMoves(moves[i], attempts[i], readings[i]);
    else if (settle(std::move(attempts[i])))
      // A shorter way to the same answer would show it to be likelier.
      seen.erase(keyOf(moves[i]));
}

std::optional<judge::Finding> CodeSearch::run(size_t candidates) {
  if (request.cases.empty())
    return std::nullopt;
  if (!root)
    start();
  for (size_t limit = candidates; tried < limit && answers.empty();) {
    tools.context.job.checkAlive();
    if (!evidence && tried >= uninformedMoves)
      inform();
    // No edit of a repair is compiled at first.
    const std::vector<Move> moves =
        takeBatch(request.suspects && builds == 0 ? 0 : std::min(movesAtOnce, tried + 2));
    if (moves.empty() && !compileNext(limit - tried))
      break;
    tryBatch(moves);
    if (!bases.empty())
      limit = std::clamp(triedAtProgress + movesAfterProgress, limit, maxExtension * candidates);
  }
  if (answers.empty())
    return std::nullopt;
  seekLikelierAnswer();
  return finish();
}

} // namespace yf::search
