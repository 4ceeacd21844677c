#include "search/CodeSearch.h"

#include "search/Equivalence.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// A build takes about as long as this many runs, so the batches start at that size. They grow
/// with the number of candidates that have failed.
constexpr size_t firstBatch = 200, largestBatch = 1600;
/// The most nodes of code in one build, so that long actions do not make it slow.
constexpr size_t maxNodesInBuild = 30'000;
/// How many worse moves are tried before a build makes the better ones ready. After each build that
/// brings no answer it is as many more.
constexpr size_t patience = 80, patienceForText = 16;
/// Waiting moves count as better only by this margin.
constexpr float waitingMargin = 1;
/// Moves that are tried side by side. It is fixed, so that results do not depend on the cores.
constexpr size_t movesAtOnce = 8;

/// A search that is getting closer goes on for this many moves more, within so many times its due.
constexpr size_t movesAfterProgress = 200, maxExtension = 5;

/// Text of this cost may only copy the output, so this many more moves look for code that makes it.
constexpr float costOfCopy = 2;
constexpr size_t movesAfterCopy = 500;
/// A wrong statement that no example needs can be dropped, but had better be mended.
constexpr size_t movesAfterDrop = 64;

bool mayCopyOutput(const Attempt &attempt) {
  return llvm::any_of(attempt.trees, [](const TreePtr &tree) {
    return tree && costOfNewTexts(*tree) >= costOfCopy;
  });
}

bool has(const Attempt &attempt, Template::Kind kind, llvm::ArrayRef<program::Version> changes) {
  return llvm::any_of(changes, [&](const program::Version &change) {
    return countParts(*attempt.trees[change.hole], kind) > 0;
  });
}

uint64_t keyOf(const Move &move) {
  uint64_t key = move.stage;
  for (unsigned hole = 0; hole < move.base->terms.size(); ++hole) {
    const auto *change = llvm::find_if(
        move.changes, [&](const program::Version &each) { return each.hole == hole; });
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

void CodeSearch::start() {
  Attempt first{request.start, Trees(request.start.size())};
  // An example that expects only an error says little, and one that passes already says nothing.
  judge::Cases &cases = request.cases;
  judge.sortMostTellingFirst(cases);
  const auto weakness = [&](judge::Case *subject) {
    const bool isTraced =
        llvm::none_of(subject->holes, [&](unsigned hole) { return first.terms[hole]; });
    return std::tuple(
        isTraced && judge.outcome(*subject, first.terms).passes(),
        subject->example.expectsError && subject->example.output.empty(),
        llvm::count_if(subject->holes, [&](unsigned hole) { return request.holes.count(hole); }));
  };
  std::map<judge::Case *, decltype(weakness(nullptr))> weaknesses;
  for (judge::Case *subject : cases)
    weaknesses[subject] = weakness(subject);
  llvm::stable_sort(cases,
                    [&](judge::Case *a, judge::Case *b) { return weaknesses[a] < weaknesses[b]; });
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
    addPairedEdits();
    return addSuspectStreams(root);
  }
  addFreshStreams(root);
  addJointMoves();
  for (const unsigned hole : request.holes)
    if (program::treeOf(root->terms[hole]))
      addEditStream(root, hole);
}

bool CodeSearch::dropsStatement(const Attempt &attempt) const {
  for (unsigned hole = 0; hole < attempt.trees.size(); ++hole)
    if (const TreePtr &present = tools.context.sketch.holes[hole].present;
        present && attempt.trees[hole] &&
        countStatements(*attempt.trees[hole]) < countStatements(*present))
      return true;
  return false;
}

Attempt CodeSearch::attemptOf(const Move &move) {
  Attempt attempt{move.base->terms, move.base->trees, move.cost};
  for (const auto &[hole, tree] : move.changes) {
    attempt.trees[hole] = tree;
    attempt.terms[hole] = tools.code.termOf(hole, tree);
  }
  return attempt;
}

bool CodeSearch::isWanted(const Move &move) {
  return !seen.count(keyOf(move)) &&
         llvm::all_of(move.changes, [&](const program::Version &change) {
           return request.allows(change.hole, *change.tree) &&
                  !program.isRejected(change.hole, *withMarkers(tools.code.catalog.store,
                                                                change.tree, change.hole));
         });
}

bool CodeSearch::isReady(const Move &move) {
  return llvm::all_of(move.changes, [&](const program::Version &change) {
    return program.numberOf(change.hole,
                            *withMarkers(tools.code.catalog.store, change.tree, change.hole)) != 0;
  });
}

std::vector<Move> CodeSearch::takeBatch(size_t size, float maxPriority) {
  std::vector<Move> moves;
  while (moves.size() < size) {
    std::optional<Move> move = agenda.take([&](const Move &each) { return isWanted(each); },
                                           [&](const Move &each) { return isReady(each); });
    if (!move || move->priority > maxPriority)
      break;
    seen.insert(keyOf(*move));
    const bool isSecondBest =
        agenda.isSingleWaiting || agenda.bestWaiting + waitingMargin < move->priority;
    triedWhileWaiting +=
        isSecondBest ? (agenda.isSingleWaiting ? patience / patienceForText : 1) : 0;
    moves.push_back(std::move(*move));
  }
  return moves;
}

bool CodeSearch::compileNext(size_t candidatesLeft) {
  if (!evidence)
    inform();
  ++builds;
  const size_t size = std::min({firstBatch + 2 * tried, largestBatch, candidatesLeft + firstBatch});
  const std::vector<Move> moves =
      agenda.preview(size, [&](const Move &move) { return isWanted(move); });
  std::vector<program::Version> versions;
  size_t nodes = 0;
  for (const Move &move : moves)
    for (const auto &[hole, tree] :
         nodes < maxNodesInBuild ? move.changes : decltype(move.changes)()) {
      versions.push_back({hole, withMarkers(tools.code.catalog.store, tree, hole)});
      if (builds == 1 && size_t(&move - moves.data()) < likelyAnswers)
        tools.code.addVariations(program::Version(versions.back()), versions);
      forEachPart(*tree, [&](const Tree &part) { nodes += !part.origin; });
    }
  for (const unsigned hole : request.holes)
    tools.code.waiting.erase(hole);
  tools.code.compile(program, std::move(versions));
  triedWhileWaiting = 0;
  return !moves.empty();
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

/// Takes an attempt that has been judged on the cases which were active then.
void CodeSearch::settle(Attempt attempt) {
  const bool isWhole =
      llvm::all_of(request.holes, [&](unsigned hole) { return attempt.terms[hole]; });
  if (attempt.distance == 0)
    judgeOnActive(attempt);
  if (attempt.distance == 0 && isWhole && !answers.empty() && costOf(attempt) >= answers[0].cost) {
    attempt.cost = costOf(attempt);
    answers.push_back(std::move(attempt));
    return;
  }
  if (attempt.distance == 0) {
    if (judge::Case *refuter = judge.refute(request.cases, attempt.terms).subject) {
      active.push_back(refuter);
      judgeOnActive(attempt);
    } else if (isWhole) {
      attempt.cost = costOf(attempt);
      if (request.accepts(attempt.terms))
        answers.insert(answers.begin(), std::move(attempt));
      return;
    }
  }
  consider(std::move(attempt));
}

void CodeSearch::tryBatch(const std::vector<Move> &moves) {
  std::vector<Attempt> attempts;
  attempts.reserve(moves.size());
  for (const Move &move : moves)
    attempts.push_back(attemptOf(move));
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
    else
      settle(std::move(attempts[i]));
}

judge::Finding CodeSearch::finish() {
  const auto keep = [&](const Attempt &attempt) {
    for (unsigned hole = 0; hole < attempt.terms.size(); ++hole)
      if (attempt.trees[hole])
        program.keep({hole, program::treeOf(attempt.terms[hole])});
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
  for (const unsigned hole : request.holes)
    tools.code.forget(hole);
  answers.clear();
  return finding;
}

std::optional<judge::Finding> CodeSearch::run(size_t candidates) {
  if (request.cases.empty())
    return std::nullopt;
  if (!root)
    start();
  float reached = 0;
  size_t limit = candidates;
  for (bool hasAnswer = false; tried < limit && (answers.empty() || mayCopyOutput(answers[0]) ||
                                                 dropsStatement(answers[0]));) {
    if (!answers.empty() && !std::exchange(hasAnswer, true))
      limit = tried + (mayCopyOutput(answers[0]) ? movesAfterCopy : movesAfterDrop);
    tools.context.job.checkAlive();
    const std::vector<Move> moves =
        takeBatch(triedWhileWaiting < patience * std::max<size_t>(builds, 1)
                      ? std::min(movesAtOnce, tried + 2)
                      : 0);
    if (moves.empty() && !compileNext(limit - tried))
      break;
    reached = moves.empty() ? reached : moves.back().priority;
    tryBatch(moves);
    if (answers.empty() && !bases.empty())
      limit = std::clamp(triedAtProgress + movesAfterProgress, limit, maxExtension * candidates);
  }
  if (answers.empty())
    return std::nullopt;
  for (size_t count = 0; count < movesAfterAnswer; count += movesAtOnce)
    tryBatch(takeBatch(movesAtOnce, reached + rivalMargin));
  return finish();
}

} // namespace yf::search
