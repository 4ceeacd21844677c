#include "search/Front.h"

#include "search/EarlyStops.h"
#include "search/Score.h"
#include "search/Spelling.h"

namespace yf::search {
namespace {

/// In a fill, the program may need to leave before its main prints more.
constexpr float costOfIdleStop = 10;
/// For an answer that does without all that --use names.
constexpr float costOfIgnoringRequest = 4;
/// That of "a * 60 + b". What a formula costs beyond it may only be fitting the examples.
constexpr float costOfPlainFormula = 7;
/// Plain code comes early, and each try takes a few runs.
constexpr size_t mostDissentsTried = 12;

bool leavesOpen(const Move &move, Template::Kind kind) {
  return llvm::any_of(move.changes,
                      [&](const run::Version &change) { return countParts(*change.tree, kind); });
}

bool changes(const Move &move, unsigned hole) {
  return llvm::any_of(move.changes, [&](const run::Version &each) { return each.hole == hole; });
}

/// Where a formula of the rule's numbers has helped, one with calls or fields may be meant, and the
/// edits of a plain value lead to those. Null if no unread number can take the formula's place.
TreePtr withoutOpenNumber(const components::Site &site, const TreePtr &code) {
  const size_t count = countParts(*code, Template::Kind::Computed);
  if (count != 1)
    return count == 0 ? code : nullptr;
  for (const Template *value : site.values)
    if (value->kind == Template::Kind::Value && value->type->isNumber() &&
        countLabel(*code, value->label) == 0)
      for (const TreePath &path : pathsOfParts(*code))
        if (const Template &part = *partAt(code, path)->form;
            part.kind == Template::Kind::Computed && part.type != boolType())
          return withPartAt(code, path, makeTree(*value));
  return nullptr;
}

} // namespace

uint64_t keyOf(const Move &move) {
  uint64_t key = move.stage;
  for (const run::Version &change : move.changes)
    key += mixHash(change.hole, change.tree->hash);
  for (const Change &kept : move.base->changes)
    if (kept.tree && !changes(move, kept.hole))
      key += mixHash(kept.hole, kept.tree->hash);
  return key;
}

void Front::aimAt(judge::Cases wanted) {
  cases = std::move(wanted);
  root = nullptr;
  answers.clear();
}

float Front::leastPriority() const {
  return cases.empty() ? HUGE_VALF : doubt + (root ? agenda.leastPriority() : 0);
}

void Front::restart() {
  agenda = {};
  seen.clear();
  begin();
}

std::optional<Move> Front::take(float maxPriority) {
  while (std::optional<Move> move = agenda.take(maxPriority - doubt)) {
    const auto isRejected = [&](const run::Version &change) {
      return tools.context.program.isRejected(
          change.hole, *withMarkers(tools.code.catalog.store, change.tree, change.hole));
    };
    if (admits(*move) && !seen.count(keyOf(*move)) && llvm::none_of(move->changes, isRejected))
      return move;
  }
  return std::nullopt;
}

bool Front::isCompiled(unsigned hole, const TreePtr &tree) const {
  return !tree || tools.context.program.numberOf(
                      hole, *withMarkers(tools.code.catalog.store, tree, hole)) != 0;
}

bool Front::isReady(const Move &move) const {
  return llvm::all_of(move.changes, [&](auto &each) { return isCompiled(each.hole, each.tree); });
}

Attempt Front::attemptOf(const Move &move) {
  Attempt attempt{{}, move.cost, move.base->edits + move.changes.size()};
  llvm::copy_if(move.base->changes, std::back_inserter(attempt.changes),
                [&](const Change &kept) { return !changes(move, kept.hole); });
  for (const auto &[hole, tree] : move.changes)
    attempt.changes.push_back({hole, tree, tools.code.termOf(hole, tree)});
  llvm::sort(attempt.changes, [](const Change &a, const Change &b) { return a.hole < b.hole; });
  return attempt;
}

Front::Trial Front::prepare(Move move) {
  seen.insert(keyOf(move));
  Attempt attempt = attemptOf(move);
  return {std::move(move), std::move(attempt), {}};
}

void Front::run(Trial &trial) {
  const bool hasNumbers = leavesOpen(trial.move, Template::Kind::Computed);
  const bool hasText = leavesOpen(trial.move, Template::Kind::OpenText);
  if (hasNumbers) {
    if (hasText)
      trial.readings = readMessageOfCheck(trial.attempt);
    return;
  }
  if (!hasText)
    return judgeOnActive(trial.attempt);
  trial.readings = readTexts(trial.attempt);
  if (!ownsAllFaults())
    llvm::append_range(trial.readings,
                       readMissingPieces(active[0]->example,
                                         judge.run(*active[0], termsOf(trial.attempt)).process));
}

std::optional<Attempt> Front::conclude(Trial trial) {
  ++tried;
  if (leavesOpen(trial.move, Template::Kind::OpenText)) {
    addTextMoves(trial);
    return std::nullopt;
  }
  if (leavesOpen(trial.move, Template::Kind::Computed)) {
    if (!findNumbers(trial.move, trial.attempt))
      return std::nullopt;
    settle(trial.attempt);
  } else if (settle(trial.attempt) && isRepair) {
    // A shorter way to the same answer would show it to be likelier.
    seen.erase(keyOf(trial.move));
  }
  return std::move(trial.attempt);
}

void Front::judgeOnActive(Attempt &attempt) {
  const Completion terms = termsOf(attempt);
  for (attempt.passed = 0; attempt.passed < active.size(); ++attempt.passed) {
    const judge::Outcome &outcome = judge.outcome(*active[attempt.passed], terms);
    attempt.loss = outcome.loss;
    attempt.fingerprint = outcome.fingerprint;
    if (!outcome.passes())
      break;
  }
}

void Front::setRoot(Changes changes) {
  Attempt first{std::move(changes)};
  active = {cases[0]};
  judgeOnActive(first);
  if (first.passed > 0 && !hasOtherFaults)
    if (judge::Case *refuter = judge.refute(cases, termsOf(first)).subject) {
      active = {refuter};
      judgeOnActive(first);
    }
  // A placeholder that passes by chance must not hide the candidates that nearly do.
  if (first.passed > 0)
    first = {first.changes, 0, 0, 0, HUGE_VALF};
  root = std::make_shared<const Attempt>(std::move(first));
  nearMisses = NearMisses(isRepair);
}

bool Front::settle(Attempt &attempt) {
  if (attempt.loss == 0)
    judgeOnActive(attempt);
  // One that cannot be the likeliest is run on all the cases only if it is needed as a rival.
  if (attempt.loss == 0 && !answers.empty() && costOf(attempt) >= answers[0].cost) {
    if (isRepair && stopsForNoReason(judge, cases, termsOf(attempt), attempt.changes))
      return false;
    answers.push_back(attempt);
    answers.back().cost = costOf(attempt);
    return true;
  }
  if (attempt.loss == 0) {
    judge::Case *refuter = judge.refute(cases, termsOf(attempt)).subject;
    if (!refuter)
      return takeAnswer(attempt);
    active.push_back(refuter);
    judgeOnActive(attempt);
  }
  if (ownsAllFaults() && dissentsTried < mostDissentsTried)
    noteDissent(attempt, costOf(attempt));
  consider(attempt);
  return false;
}

bool Front::takeAnswer(Attempt &attempt) {
  const Completion terms = termsOf(attempt);
  const bool stops = stopsForNoReason(judge, cases, terms, attempt.changes);
  if (!accepts(attempt) || (stops && isRepair))
    return false;
  attempt.misconduct = stops ? costOfIdleStop : 0;
  // Beside other holes that are still wrong, a crash would prove nothing.
  if (const auto &costOfConduct = tools.context.options.costOfConduct;
      costOfConduct && ownsAllFaults())
    for (const Change &change : attempt.changes)
      attempt.misconduct += costOfConduct(terms, change.hole);
  Attempt answer = attempt;
  answer.cost = costOf(attempt) + attempt.misconduct;
  const bool isBest = answers.empty() || answer.cost < answers[0].cost;
  answers.insert(isBest ? answers.begin() : answers.end(), std::move(answer));
  return true;
}

void Front::noteDissent(const Attempt &attempt, float cost) {
  ++dissentsTried;
  if (tools.dissent && cost >= tools.dissent->cost)
    return;
  if (std::optional<Dissent> found =
          findDissent(judge, cases, termsOf(attempt), *caseFailedBy(attempt), cost))
    tools.dissent = std::move(found);
}

void Front::consider(Attempt attempt) {
  if (!attempt.isCloserThan(*root) || !appraise(attempt))
    return;
  const std::vector<AttemptPtr> &bases = nearMisses.all();
  if (attempt.isCloserThan(bases.empty() ? *root : *bases.front()) ||
      (!attempt.spoils && attempt.isCloserThan(closest())))
    triedAtProgress = tried;
  if (const AttemptPtr base = nearMisses.add(std::move(attempt)))
    extend(base);
  agenda.streams.remove_if([&](MoveStream &stream) {
    const std::optional<float> rank = stream.base == root ? 0 : nearMisses.doubtOf(stream.base);
    stream.doubt = rank.value_or(0);
    return !rank;
  });
}

void Front::addEditStreams(const AttemptPtr &base) {
  for (const Change &change : base->changes) {
    const TreePtr tree =
        change.tree ? withoutOpenNumber(spaceOf(change.hole).site, change.tree) : nullptr;
    if (!tree)
      continue;
    const auto open = [this, hole = change.hole, tree](MoveStream &) {
      return spaceOf(hole).editsOf(tree);
    };
    // Long code is dear, but unless it has new text, it has come close on its merits.
    constexpr float mostInherited = 10;
    const bool mayBeAccident = isRepair || costOfNewTexts(*change.tree) > 0;
    const float inherited = mayBeAccident ? base->cost : std::min(base->cost, mostInherited);
    agenda.streams.push_back({base, change.hole, open, inheritedShare * inherited, base->cost});
  }
}

const Attempt &Front::closest() const {
  const auto found =
      llvm::find_if(nearMisses.all(), [](const AttemptPtr &base) { return !base->spoils; });
  return found == nearMisses.all().end() ? *root : **found;
}

float Front::costBeyondPrior(const Change &change) {
  const bool ignoresRequest =
      !tools.context.sketch.requested.empty() && ownsAllFaults() && !usesRequested(*change.tree);
  return (ignoresRequest ? costOfIgnoringRequest : 0) +
         search::costBeyondPrior(spaceOf(change.hole), tools.context.sketch.holes[change.hole],
                                 change.tree, judge::casesReaching(allCases, change.hole));
}

float Front::suspicionOf(const Attempt &attempt) {
  float suspicion = attempt.misconduct;
  for (const Change &change : attempt.changes)
    if (change.tree)
      suspicion += spaceOf(change.hole).review(change.tree) + costBeyondPrior(change) +
                   std::max(0.0F, costOfNumbers(*change.term) - costOfPlainFormula);
  return suspicion;
}

} // namespace yf::search
