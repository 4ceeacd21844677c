#include "fill/Scheduler.h"

#include "fill/NoAnswer.h"

namespace yf::fill {
namespace {

/// A postponed hole waits as if it had had so many stages, so that the others get theirs first.
constexpr unsigned stagesOfPostponement = 2;
/// By stage, how many holes are thawed one at a time. Later stages cost far more for each.
constexpr std::array<size_t, 4> singleThaws = {24, 8, 2, 1};
/// From this stage on, a search for many holes at once would take too long.
constexpr unsigned stagesOfWideThaws = 3;

judge::HoleSet unite(judge::HoleSet left, const judge::HoleSet &right) {
  left.insert(right.begin(), right.end());
  return left;
}

template <class Holes> bool overlap(const Holes &some, const judge::HoleSet &others) {
  return llvm::any_of(some, [&](unsigned hole) { return others.count(hole); });
}

} // namespace

Scheduler::Scheduler(search::SearchTools &tools)
    : tools(tools), supports(tools.context.sketch.holes.size()) {
  solution.terms.resize(supports.size());
  solution.engines.resize(supports.size(), judge::Engine::Enum);
  for (unsigned hole = 0; hole < supports.size(); ++hole)
    if (!tools.context.sketch.holes[hole].rule && needsCode(tools, hole))
      codeHoles.insert(hole);
}

judge::HoleSet Scheduler::unsolvedHoles(const judge::Case &subject) const {
  judge::HoleSet unsolved;
  for (unsigned hole : subject.holes)
    if (!solution.terms[hole])
      unsolved.insert(hole);
  return unsolved;
}

/// Code is never searched for piecemeal: a set with one such hole takes them all, and the numbers
/// that their examples lack.
judge::HoleSet Scheduler::widened(const judge::Cases &cases, judge::HoleSet holes) const {
  if (!overlap(holes, codeHoles))
    return holes;
  for (const judge::Case *subject : cases)
    if (subject->reachesAnyOf(codeHoles))
      holes = unite(holes, unsolvedHoles(*subject));
  return unite(holes, codeHoles);
}

/// Each group gets its first stage before any gets a second, so a hard hole starves no easy one.
std::optional<judge::HoleSet> Scheduler::pickFresh(const judge::Cases &cases) {
  const bool isAllAtOnce = tools.context.options.strategy == judge::Strategy::AllAtOnce;
  judge::HoleSet all;
  for (const judge::Case *subject : cases)
    all = unite(all, unsolvedHoles(*subject));
  std::optional<judge::HoleSet> best;
  judge::Case *example = nullptr;
  const auto lateness = [&](const judge::HoleSet &holes) {
    const auto found = goals.find(holes);
    const unsigned stage = found == goals.end() ? 0 : found->second.stage;
    return std::tuple(stage + (overlap(holes, postponed) ? stagesOfPostponement : 0), holes.size());
  };
  for (judge::Case *subject : cases) {
    const judge::HoleSet fresh = widened(
        cases, isAllAtOnce && !unsolvedHoles(*subject).empty() ? all : unsolvedHoles(*subject));
    const bool needsHardHoles = llvm::any_of(goals, [&](const auto &entry) {
      return entry.first != fresh && !subject->reachesAnyOf(codeHoles) &&
             std::includes(fresh.begin(), fresh.end(), entry.first.begin(), entry.first.end());
    });
    if (!fresh.empty() && !needsHardHoles && (!best || lateness(fresh) < lateness(*best))) {
      best = fresh;
      example = subject;
    }
  }
  if (best)
    goals.try_emplace(*best, Goal{example});
  return best;
}

void Scheduler::meet(const judge::Cases &cases) {
  failedThaws.clear();
  for (goals.clear();;) {
    if (goals.empty()) {
      judge::Cases ready;
      llvm::copy_if(cases, std::back_inserter(ready),
                    [&](judge::Case *each) { return unsolvedHoles(*each).empty(); });
      judge::Case *refuter = judge::firstFailure(tools.context, ready, solution.terms);
      if (refuter && refuter->holes.empty())
        throw explainUntouched(tools.context, *refuter);
      if (refuter && !unsolvedHoles(*refuter).empty())
        continue;
      if (refuter)
        goals.try_emplace({}, Goal{refuter});
    }
    const std::optional<judge::HoleSet> fresh =
        goals.count({}) ? judge::HoleSet() : pickFresh(cases);
    if (!fresh)
      return;
    if (advance(cases, *fresh))
      goals.clear();
  }
}

/// The sets of holes to search at this stage, after the fresh holes alone.
std::vector<judge::HoleSet> Scheduler::setsToThaw(const judge::Cases &cases,
                                                  const judge::HoleSet &fresh,
                                                  const judge::Cases &involved,
                                                  unsigned stage) const {
  auto frozenIn = [&](const judge::Cases &some, const judge::HoleSet &touching) {
    judge::HoleSet frozen;
    for (const judge::Case *subject : some)
      for (unsigned hole : subject->holes)
        if (solution.terms[hole] && (touching.empty() || subject->reachesAnyOf(touching)))
          frozen.insert(hole);
    return frozen;
  };
  judge::HoleSet tookPart = frozenIn(involved, {});
  if (tookPart.empty())
    return {};
  // The term with the least support is the likeliest to be wrong.
  std::vector<unsigned> suspects(tookPart.begin(), tookPart.end());
  llvm::stable_sort(suspects, [&](unsigned a, unsigned b) { return supports[a] < supports[b]; });
  suspects.resize(std::min(suspects.size(), singleThaws[stage]));
  std::vector<judge::HoleSet> sets;
  const auto add = [&](const judge::HoleSet &thawed) {
    judge::HoleSet set = widened(cases, unite(fresh, thawed));
    // Each search for code costs builds, so one of them has all the numbers beside that code.
    if (set != fresh && overlap(set, codeHoles) &&
        llvm::any_of(thawed, [&](unsigned hole) { return !codeHoles.count(hole); }))
      set = unite(set, frozenIn(cases, codeHoles));
    if (!llvm::is_contained(sets, set))
      sets.push_back(std::move(set));
  };
  for (unsigned suspect : suspects)
    add({suspect});
  if (stage < stagesOfWideThaws) {
    add(tookPart);
    add(frozenIn(cases, tookPart));
  }
  return sets;
}

bool Scheduler::isDoubtful(unsigned hole) const {
  constexpr size_t fewCases = 2;
  auto isAbout = [&](const judge::Alternative &other) {
    return llvm::is_contained(other.holes, hole);
  };
  const Term &term = *solution.terms[hole];
  return (!hasEffects(term) && supports[hole] <= fewCases && !numbers::isModest(term)) ||
         llvm::any_of(runnersUp, isAbout);
}

/// A term from one example is a guess. If it stands in the way, and other holes have examples that
/// do without it, it is dropped until those are filled. That happens once for each hole.
bool Scheduler::postponeGuesses(const judge::Cases &cases, const judge::Cases &involved) {
  judge::HoleSet guesses;
  for (const judge::Case *subject : involved)
    for (const unsigned hole : subject->holes)
      if (solution.terms[hole] && supports[hole] == 1 && isDoubtful(hole) &&
          !postponed.count(hole) && !codeHoles.count(hole))
        guesses.insert(hole);
  if (guesses.empty() || llvm::none_of(cases, [&](const judge::Case *subject) {
        return !subject->reachesAnyOf(guesses) && !unsolvedHoles(*subject).empty();
      }))
    return false;
  for (const unsigned hole : guesses)
    solution.terms[hole] = nullptr;
  dropRunnersUp(guesses);
  postponed = unite(postponed, guesses);
  return true;
}

/// A long answer may only be making up for a frozen term that was a guess.
void Scheduler::preferThawing(const judge::Cases &cases, const judge::Group &group, unsigned stage,
                              judge::HoleSet &holes, judge::Finding &answer) {
  judge::HoleSet doubtful;
  for (const judge::Case *subject : group.active)
    for (unsigned hole : subject->holes)
      if (group.frozen[hole] && !hasEffects(*group.frozen[hole]) &&
          (isDoubtful(hole) || supports[hole] == 1))
        doubtful.insert(hole);
  if (doubtful.empty() || llvm::all_of(holes, [&](unsigned hole) {
        return !answer.terms[hole] || hasEffects(*answer.terms[hole]) ||
               numbers::isModest(*answer.terms[hole]);
      }))
    return;
  judge::HoleSet wider = unite(holes, doubtful);
  std::optional<judge::Finding> other =
      GroupSearch(tools, wider, cases, solution.terms).attempt(std::min(stage, 1U));
  if (other && numbers::costOf(other->terms, wider) < numbers::costOf(answer.terms, wider)) {
    holes = wider;
    answer = std::move(*other);
  }
}

bool Scheduler::hasFailedBefore(const judge::HoleSet &holes, unsigned stage) const {
  const auto found = failedThaws.find({holes, stage});
  return found != failedThaws.end() &&
         llvm::all_of(llvm::zip(found->second, solution.terms), [](const auto &terms) {
           return !std::get<0>(terms) || std::get<0>(terms) == std::get<1>(terms);
         });
}

bool Scheduler::tryHoles(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal,
                         judge::HoleSet holes, unsigned stage) {
  judge::SearchContext &context = tools.context;
  std::unique_ptr<GroupSearch> &search = goal.searches[holes];
  GroupSearch *&narrowest = goal.narrowest;
  const bool isThaw = !fresh.empty() && holes != fresh;
  if (!goal.stagesTried[holes].insert(stage).second || (isThaw && hasFailedBefore(holes, stage)))
    return false;
  if (!search) {
    // A wider search for code goes on from where the narrowest has got.
    const search::Search *begun = narrowest ? narrowest->code() : nullptr;
    const bool goesOn = begun && begun->closest.failure &&
                        std::includes(holes.begin(), holes.end(), narrowest->group.holes.begin(),
                                      narrowest->group.holes.end());
    search = std::make_unique<GroupSearch>(tools, holes, cases,
                                           goesOn ? begun->closest.terms : solution.terms);
    // The cases that the narrowest search could not meet are the ones that matter.
    for (judge::Case *subject : narrowest ? narrowest->group.active : judge::Cases{goal.example})
      if (subject->reachesAnyOf(holes) && (narrowest || fresh.empty()))
        search->group.activate(subject);
  }
  narrowest = narrowest ? narrowest : search.get();
  const std::string activity = "searching for " + listHoles(context.sketch, holes) +
                               (stage ? ", stage " + std::to_string(stage + 1) : "");
  context.job.log.progress(activity);
  context.job.log.verbose(activity + ", on " + plural(search->group.cases.size(), "example"));
  std::optional<judge::Finding> answer = search->attempt(stage);
  // An example that has turned out to reach more holes must wait for its turn.
  if (!goal.example->isReady(solution.terms, holes))
    return true;
  if (!answer && isThaw && search->isNumeric())
    failedThaws.try_emplace({holes, stage}, solution.terms);
  if (answer && holes == fresh)
    preferThawing(cases, search->group, stage, holes, *answer);
  if (answer)
    adopt(holes, std::move(*answer), search->group.cases);
  return answer.has_value();
}

bool Scheduler::searchStage(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal) {
  const unsigned stage = goal.stage;
  GroupSearch *const &narrowest = goal.narrowest;
  if (!fresh.empty() && tryHoles(cases, fresh, goal, fresh, stage))
    return true;
  // Unless an example refutes them, terms with good support are doubted a stage later.
  // The solver alone takes seconds for each such doubt, and so always waits.
  const bool isDoubtCheap = tools.context.options.engine != judge::Engine::Cvc5;
  const judge::Cases involved =
      fresh.empty() ? judge::Cases{goal.example} : narrowest->group.active;
  for (const judge::HoleSet &holes : setsToThaw(cases, fresh, involved, stage)) {
    const bool isDoubted = (stage == 0 && !fresh.empty() && narrowest->group.isRefuted) ||
                           llvm::all_of(holes, [&](unsigned hole) {
                             return !solution.terms[hole] || isDoubtful(hole);
                           });
    const bool isPrompt = fresh.empty() || (isDoubted && isDoubtCheap);
    if ((isPrompt || stage > 0) &&
        tryHoles(cases, fresh, goal, holes, isPrompt ? stage : stage - 1))
      return true;
  }
  if (postponeGuesses(cases, involved))
    return true;
  if (stage == 0 && narrowest->isNumeric())
    rejectContradictions(tools, narrowest->group.cases, false);
  return false;
}

/// A lifted program can be wrong in ways that no confirming run has had the chance to show.
bool Scheduler::searchByRuns(const judge::Cases &cases, const judge::HoleSet &fresh, Goal &goal) {
  judge::Group &group = goal.narrowest->group;
  if (tools.context.options.engine == judge::Engine::Cvc5 || !goal.narrowest->isNumeric())
    return false;
  for (judge::Case *subject : group.active)
    subject->isOpaque = true;
  goal.stagesTried.clear();
  const bool isSolved = tryHoles(cases, fresh, goal, group.holes, 1);
  for (judge::Case *subject : group.active)
    subject->isOpaque = isSolved;
  return isSolved;
}

void Scheduler::dropRunnersUp(const judge::HoleSet &holes) {
  llvm::erase_if(runnersUp,
                 [&](const judge::Alternative &other) { return overlap(other.holes, holes); });
}

void Scheduler::keepWhatIsSupported(GroupSearch &search) {
  if (search.code())
    solution.terms = search.code()->supportedTerms();
}

bool Scheduler::advance(const judge::Cases &cases, const judge::HoleSet &fresh) {
  Goal &goal = goals.at(fresh);
  if (goal.stage > numbers::stageEfforts.size()) {
    if (goal.narrowest->isNumeric())
      rejectContradictions(tools, goal.narrowest->group.cases, true);
    keepWhatIsSupported(*goal.narrowest);
    throw explainNoAnswer(tools, *goal.narrowest, solution.terms);
  }
  try {
    const bool hasChanged = goal.stage < numbers::stageEfforts.size()
                                ? searchStage(cases, fresh, goal)
                                : searchByRuns(cases, fresh, goal);
    ++goal.stage;
    return hasChanged;
  } catch (Failure &failure) {
    const bool isCutOff =
        failure.kind == Failure::Kind::TimedOut || failure.kind == Failure::Kind::Interrupted;
    if (isCutOff && goal.narrowest) {
      keepWhatIsSupported(*goal.narrowest);
      explainTimeOut(tools, *goal.narrowest, failure);
    }
    throw;
  }
}

void Scheduler::adopt(const judge::HoleSet &holes, judge::Finding answer,
                      const judge::Cases &support) {
  judge::SearchContext &context = tools.context;
  bool isRefutation = false;
  for (unsigned hole : holes) {
    const TermPtr &term = answer.terms[hole];
    if (!term)
      continue;
    bool isNew = !solution.terms[hole] || !sameTerm(*solution.terms[hole], *term);
    isRefutation |= isNew && solution.terms[hole];
    if (isNew && context.job.log.isVerbose())
      context.job.log.verbose(
          (solution.terms[hole] ? "refuted, now ??" : "found ??") +
          context.sketch.holes[hole].name + " = " +
          rewrite::describeTerm(context.sketch, context.sketch.holes[hole], *term));
    solution.engines[hole] = answer.engine;
    supports[hole] = judge::casesReaching(support, hole).size();
    tools.code.waiting.erase(hole);
  }
  solution.refutations += isRefutation;
  solution.terms = std::move(answer.terms);
  dropRunnersUp(holes);
  for (Completion &terms : answer.runnersUp) {
    judge::Alternative other{std::move(terms)};
    for (unsigned hole : holes)
      if (solution.terms[hole] && !sameTerm(*other.terms[hole], *solution.terms[hole]))
        other.holes.push_back(hole);
    if (!other.holes.empty())
      runnersUp.push_back(std::move(other));
  }
}

} // namespace yf::fill
