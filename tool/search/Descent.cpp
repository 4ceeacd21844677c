#include "search/Descent.h"

#include "rewrite/Write.h"
#include "search/Batch.h"
#include "search/EarlyStops.h"
#include "search/Spelling.h"

#include <cmath>

namespace yf::search {
namespace {

/// Each build holds this many versions of each hole in doubt, as they are tried again whenever the
/// code beside them changes. The first code for a hole is among them too.
constexpr size_t standingVersions = 12;
/// An example with n holes in doubt is n^this times less likely to be met by a change to one.
constexpr float crowdingPower = 2.5F;
/// An example that expects only an error says as little as one with so many more holes in doubt.
constexpr float difficultyOfError = 3;
/// In nats.
constexpr float clearlyLessSuspect = 1;
/// Strings that cost this much have more than one new word.
constexpr float copiedText = 8;
/// A new prior lists each hole's candidates anew, which is worth it once it has so many times as
/// many holes to learn from.
constexpr float growthOfModels = 1.2F;
/// With so few fronts at work, or with no progress, any news is worth it.
constexpr ptrdiff_t fewFronts = 12;

judge::Cases casesOf(const State &state, unsigned hole) {
  judge::Cases cases;
  for (const State::Verdict &verdict : state.panel)
    if (verdict.subject->holes.count(hole))
      cases.push_back(verdict.subject);
  return cases;
}

} // namespace

Descent::Descent(SearchTools &tools, Completion &terms, const judge::HoleSet &holes,
                 const judge::Cases &cases, const judge::Cases &allCases)
    : tools(tools), terms(terms), cases(cases), allCases(allCases),
      state(tools.judge, terms, holes, cases), joint(tools, terms, allCases) {
  for (const unsigned hole : holes) {
    FillFront &front = fills.try_emplace(hole, tools, terms, hole, allCases, false).first->second;
    if (!terms[hole])
      startFromLikeliest(front);
    blame.noteCode(hole, costOf(front.start));
  }
  state.refresh();
  aim();
}

Descent::Descent(Descent &home, Completion &terms, unsigned pinned)
    : tools(home.tools), terms(terms), cases(casesOf(home.state, pinned)), allCases(home.allCases),
      isHome(false), state(tools.judge, terms, {}, cases), joint(tools, terms, allCases) {
  for (auto &[hole, model] : home.fills)
    if (hole != pinned && !judge::casesReaching(cases, hole).empty()) {
      FillFront &front = fills.try_emplace(hole, model, terms).first->second;
      blame.noteCode(hole, costOf(front.start));
    }
  state.refresh();
  leastLoss = state.loss();
  aim();
}

void Descent::startFromLikeliest(FillFront &front) {
  CandidateList &fresh = front.space->fresh;
  const unsigned hole = front.hole;
  Trees likeliest;
  if (const TreePtr plain = front.space->defaultCode;
      plain && front.space->countUnread(*plain) == 0)
    likeliest.push_back(plain);
  for (size_t index = 0; index < standingVersions && fresh.madeAt(index); ++index)
    likeliest.push_back(fresh.madeAt(index)->tree);
  for (const TreePtr &tree : likeliest)
    if (isComplete(*tree) && front.isCompiled(hole, tree)) {
      front.start = {hole, tree, terms[hole] = tools.code.termOf(hole, tree)};
      return tools.context.program.keep({hole, tree});
    }
}

Fronts Descent::fronts() {
  Fronts all;
  for (FillFront &front : llvm::make_second_range(fills))
    all.push_back(&front);
  all.push_back(&joint);
  return all;
}

const State::Verdict &Descent::verdictOn(const judge::Case *subject) const {
  return *llvm::find_if(state.panel, [&](auto &verdict) { return verdict.subject == subject; });
}

bool Descent::offer(const Changes &changes) {
  // The panel may be only a sample, and no example may be given up once all are met.
  if (isRefining && tools.judge.refute(cases, withChanges(terms, changes)).subject)
    return false;
  float extraCost = 0;
  for (const Change &change : changes)
    extraCost += costOf(change) - costOf(fills.at(change.hole).start);

  if (!state.offer(changes, extraCost))
    return false;
  for (const Change &change : changes) {
    fills.at(change.hole).hold(change);
    blame.noteCode(change.hole, costOf(change));
    if (!isHome)
      continue;
    tools.context.program.keep({change.hole, run::treeOf(change.term)});

    if (const Hole &hole = tools.context.sketch.holes[change.hole];
        tools.context.job.log.isVerbose())
      tools.context.job.log.verbose(
          "trying ??" + hole.name + " = " +
          rewrite::describeTerm(tools.context.sketch, hole, *change.term) + "; " +
          describeProgress());
  }
  progress += state.loss() < leastLoss;
  leastLoss = std::min(leastLoss, state.loss());
  return hasChanged = true;
}

/// Code that no output tells from the present is taken only if it is likelier, and either no longer
/// or less suspect. Otherwise one hole's needless part would spread to its siblings.
bool Descent::isPlainer(const Attempt &attempt) {
  FillFront &fill = fills.at(attempt.changes[0].hole);
  const TreePtr &present = fill.start.tree, &other = attempt.changes[0].tree;
  return attempt.cost < costOf(fill.start) &&
         (!present || countParts(*other) <= countParts(*present) ||
          fill.space->countUnread(*other) < fill.space->countUnread(*present) ||
          fill.suspicionOf(attempt) + clearlyLessSuspect < fill.suspicionOf({{fill.start}}));
}

bool Descent::consider(const ByFront<Attempt> &attempts) {
  bool hasAdopted = false;
  for (const auto &[front, attempt] : attempts)
    hasAdopted |= consider(*front, attempt);
  aim();
  return hasAdopted;
}

bool Descent::consider(Front &front, const Attempt &attempt) {
  if (isRefining)
    return attempt.loss == 0 && !front.answers.empty() &&
           front.answers[0].changes[0].term == attempt.changes[0].term &&
           isPlainer(front.answers[0]) && offer(attempt.changes);
  const State::Verdict &verdict = verdictOn(front.cases[0]);
  const judge::Outcome &outcome = tools.judge.outcome(*verdict.subject, front.termsOf(attempt));
  const float change = outcome.loss - verdict.outcome->loss;
  // Code that drops a value would hide the action beneath it, which could then never be mended.
  const auto dropsValue = [&](const Change &each) {
    const FillFront &fill = fills.at(each.hole);
    return fill.start.tree &&
           fill.space->countUnread(*each.tree) > fill.space->countUnread(*fill.start.tree);
  };
  const bool hides = outcome.passes() ? cutsOffHole(allCases, *verdict.subject, outcome)
                                      : llvm::any_of(attempt.changes, dropsValue);
  if (&front == &joint)
    return change < 0 && !hides && offer(attempt.changes);
  FillFront &fill = fills.at(attempt.changes[0].hole);
  blame.noteChange(fill.hole, verdict, outcome);
  if (change > 0) {
    fill.noteSetback(*attempt.changes[0].tree);
    return false;
  }
  // Text that only this example vouches for is a copy of its output, unless that is all it lacks.
  if (!outcome.passes() &&
      costOfLiterals(tools.code.catalog, fill.space->site, *attempt.changes[0].tree,
                     judge::casesReaching(cases, fill.hole)) >= copiedText)
    return false;
  const bool isSame = change == 0 && outcome.fingerprint == verdict.outcome->fingerprint;
  if (hides || (isSame && !isPlainer(attempt)))
    return false;
  const bool isAdopted = offer(attempt.changes);
  if (!isAdopted && change < 0)
    fill.refusedGains.emplace(-change, attempt.changes[0].tree);
  return isAdopted;
}

float Descent::difficultyOf(const State::Verdict &verdict) const {
  const Example &example = verdict.subject->example;
  float difficulty = expectsOnlyError(example) ? difficultyOfError : 0;
  for (const unsigned hole : verdict.subject->holes)
    difficulty += fills.count(hole) ? blame.wrongnessOf(hole) : 0;
  return difficulty;
}

const State::Verdict *Descent::easiestFor(std::optional<unsigned> hole) const {
  const State::Verdict *easiest = nullptr;
  float least = HUGE_VALF;
  for (const State::Verdict &verdict : state.panel) {
    if (verdict.outcome->passes() || (hole && !verdict.subject->holes.count(*hole)))
      continue;
    const auto stalled = stalls.find(verdict.subject);
    const float difficulty =
        difficultyOf(verdict) + (stalled == stalls.end() ? 0 : float(stalled->second));
    if (difficulty < least) {
      least = difficulty;
      easiest = &verdict;
    }
  }
  return easiest;
}

float Descent::doubtOf(const State::Verdict &verdict) const {
  float chances = 0;
  for (const unsigned hole : verdict.subject->holes)
    chances += fills.count(hole) ? blame.chanceOf(hole, verdict) : 0;
  return std::log(chances) * (chances > 1 ? crowdingPower : 1);
}

void Descent::aim(Front &front, const judge::Cases &wanted, std::optional<unsigned> hole) {
  uint64_t key = 0;
  for (const judge::Case *subject : llvm::ArrayRef<judge::Case *>(wanted).take_front(1)) {
    key = uintptr_t(subject);
    for (const unsigned other : subject->holes)
      key = mixHash(key, other == hole ? 0 : judge::hashOf(terms[other]));
  }
  if (std::exchange(aims[&front], key) != key || (!front.answers.empty() && front.cases != wanted))
    front.aimAt(wanted);
  else
    front.cases = wanted;
}

void Descent::aimJointly() {
  const State::Verdict *focus = easiestFor(std::nullopt);
  aim(joint, focus ? judge::Cases{focus->subject} : judge::Cases(), std::nullopt);
  if (!focus || joint.hasBegun())
    return;
  joint.members.clear();
  for (const unsigned hole : focus->subject->holes)
    if (fills.count(hole))
      joint.members.push_back({&fills.at(hole), -std::log(blame.chanceOf(hole, *focus))});
}

void Descent::aim() {
  if (isRefining)
    return;
  if (std::exchange(hasChanged, false)) {
    for (auto &[hole, front] : fills) {
      judge::Cases wanted;
      if (const State::Verdict *focus = easiestFor(hole))
        wanted = {focus->subject};
      for (const State::Verdict &verdict : state.panel)
        if ((!wanted.empty() || !terms[hole]) && verdict.outcome->passes() &&
            verdict.subject->holes.count(hole))
          wanted.push_back(verdict.subject);
      front.failing.clear();
      for (const State::Verdict &verdict : state.panel)
        if (!verdict.outcome->passes() && verdict.subject->holes.count(hole))
          front.failing.push_back(verdict.subject);
      aim(front, wanted, hole);
    }
    aimJointly();
    if (isHome)
      tools.context.job.log.progress("searching: " + describeProgress());
  }
  std::map<const judge::Case *, float> doubts;
  const auto doubtOfCase = [&](const Front &front) {
    const auto [entry, isNew] = doubts.try_emplace(front.cases[0]);
    return isNew ? entry->second = doubtOf(verdictOn(front.cases[0])) : entry->second;
  };
  for (auto &[hole, front] : fills)
    if (!front.cases.empty())
      front.doubt = doubtOfCase(front) - std::log(blame.chanceOf(hole, verdictOn(front.cases[0])));
  if (!joint.cases.empty())
    joint.doubt = std::max(0.0F, doubtOfCase(joint));
}

void Descent::informFronts(bool isStalled) {
  Completion models = terms;
  for (auto &[hole, front] : fills)
    if (!front.start.tree || !blame.isSupported(hole) || front.isSuspect())
      models[hole] = nullptr;

  const size_t count = llvm::count_if(fills, [&](auto &entry) { return models[entry.first]; });
  const bool areFew =
      llvm::count_if(fills, [](auto &entry) { return !entry.second.cases.empty(); }) <= fewFronts;
  const bool isNews = isRefining || !modelCount ||
                      (areFew || isStalled ? count != *modelCount
                                           : float(count) > growthOfModels * float(*modelCount));
  if (isNews) {
    modelCount = count;
    tools.code.learnFrom(models);
  }
  for (FillFront &front : llvm::make_second_range(fills))
    if (!front.cases.empty() && (isNews || (areFew && front.informedBy != front.cases[0])))
      front.inform();
}

/// A statement may have helped only while another hole was wrong.
void Descent::dropNeedlessStatements() {
  for (auto &[hole, front] : fills) {
    const TreePtr code = front.start.tree;
    if (!code || code->kind() != Template::Kind::Block || code->children.size() < 2 ||
        !isComplete(*code))
      continue;
    for (size_t index = 0; index < code->children.size(); ++index) {
      Trees statements = code->children;
      statements.erase(statements.begin() + index);
      const TreePtr tree = makeTree(*code->form, std::move(statements));
      const Change shorter{hole, tree, tools.code.termOf(hole, tree)};
      if (front.isCompiled(hole, tree) &&
          costOf(shorter) + clearlyLessSuspect < costOf(front.start) &&
          front.space->countUnread(*tree) <= front.space->countUnread(*code) && offer({shorter}))
        break;
    }
  }
}

void Descent::takeStock() {
  if (isRefining)
    return;
  const bool isStalled =
      std::exchange(progressAtStock, progress) == progress && !joint.cases.empty();
  if (isStalled) {
    state.weighFailuresMore();
    ++stalls[joint.cases[0]];
    for (FillFront &front : llvm::make_second_range(fills))
      if (!front.answers.empty())
        offer(front.answers[0].changes);
    dropNeedlessStatements();
  }
  hasChanged = true;
  aim();
  informFronts(isStalled);
  // Its combinations are of the lists that the holes had.
  aims.erase(&joint);
  aimJointly();
}

std::vector<run::Version> Descent::likeliestVersions() {
  std::vector<run::Version> versions;
  for (auto &[hole, front] : fills)
    if (!front.cases.empty())
      llvm::append_range(
          versions, firstVersions(tools.code, tools.context.program, hole, front.space->fresh,
                                  isRefining ? standingVersions / 3 : standingVersions, false));
  return versions;
}

bool Descent::isMet() {
  const size_t seats = state.panel.size();
  if (state.isMet())
    return llvm::all_of(
        fills, [&](auto &entry) { return terms[entry.first] || !blame.passingCount(entry.first); });
  if (state.panel.size() > seats) {
    leastLoss = state.loss();
    ++progress;
    hasChanged = true;
    aim();
  }
  return false;
}

void Descent::aimAtAll(float leastRegret) {
  isRefining = true;
  joint.aimAt({});
  for (auto &[hole, front] : fills) {
    front.aimAt(front.start.tree ? judge::casesReaching(cases, hole) : judge::Cases());
    tools.judge.sortMostTellingFirst(front.cases);
    front.doubt = 0;
    front.competes = false;
  }
  const auto regrets = [&](auto &entry) {
    const prior::Candidate *likeliest = entry.second.space->fresh.madeAt(0);
    return likeliest && costOf(entry.second.start) - likeliest->cost > leastRegret;
  };
  if (llvm::any_of(fills, regrets)) {
    informFronts(false);
    tools.code.compile(tools.context.program, likeliestVersions());
  }
}

} // namespace yf::search
