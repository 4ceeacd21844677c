#include "fill/Scheduler.h"

#include "fill/NoAnswer.h"

namespace yf::fill {
namespace {

judge::HoleSet unite(judge::HoleSet left, const judge::HoleSet &right) {
  left.insert(right.begin(), right.end());
  return left;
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
  if (llvm::none_of(holes, [&](unsigned hole) { return codeHoles.count(hole); }))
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
  judge::Case *culprit = nullptr;
  const auto stageOf = [&](const judge::HoleSet &holes) {
    const auto found = resolutions.find(holes);
    return found == resolutions.end() ? 0 : found->second.stage;
  };
  const auto lateness = [&](const judge::HoleSet &holes) {
    const bool waits = llvm::any_of(holes, [&](unsigned hole) { return postponed.count(hole); });
    return std::tuple(stageOf(holes) + (waits ? 2 : 0), holes.size());
  };
  for (judge::Case *subject : cases) {
    const judge::HoleSet fresh = widened(
        cases, isAllAtOnce && !unsolvedHoles(*subject).empty() ? all : unsolvedHoles(*subject));
    const bool needsHardHoles = llvm::any_of(resolutions, [&](const auto &entry) {
      return entry.first != fresh && !subject->reachesAnyOf(codeHoles) &&
             std::includes(fresh.begin(), fresh.end(), entry.first.begin(), entry.first.end());
    });
    if (!fresh.empty() && !needsHardHoles && (!best || lateness(fresh) < lateness(*best))) {
      best = fresh;
      culprit = subject;
    }
  }
  if (best)
    resolutions.try_emplace(*best, Resolution{culprit});
  return best;
}

void Scheduler::meet(const judge::Cases &cases) {
  vainThaws.clear();
  for (resolutions.clear();;) {
    if (resolutions.empty()) {
      judge::Cases ready;
      llvm::copy_if(cases, std::back_inserter(ready),
                    [&](judge::Case *each) { return unsolvedHoles(*each).empty(); });
      judge::Case *refuter = judge::firstFailure(tools.context, ready, solution.terms);
      if (refuter && refuter->holes.empty())
        throw explainUntouched(tools.context, *refuter);
      if (refuter && !unsolvedHoles(*refuter).empty())
        continue;
      if (refuter)
        resolutions.try_emplace({}, Resolution{refuter});
    }
    const std::optional<judge::HoleSet> fresh =
        resolutions.count({}) ? judge::HoleSet() : pickFresh(cases);
    if (!fresh)
      return preferShortRivals(cases);
    if (advance(cases, *fresh))
      resolutions.clear();
  }
}

/// A name may have led the search to a long term, which is worth less than a far shorter one.
void Scheduler::preferShortRivals(const judge::Cases &cases) {
  constexpr unsigned farShorter = 3;
  for (judge::Alternative &other : runnersUp) {
    Completion terms = solution.terms;
    for (const unsigned hole : other.holes)
      terms[hole] = other.terms[hole];
    const judge::HoleSet holes(other.holes.begin(), other.holes.end());
    const auto isPlain = [&](unsigned hole) {
      return isArithmetic(*terms[hole]) && isArithmetic(*solution.terms[hole]) &&
             numbers::isModest(*terms[hole]) &&
             stripConversions(*terms[hole]).kind == Term::Kind::Operation;
    };
    if (!llvm::all_of(holes, isPlain) ||
        numbers::costOf(terms, holes) + farShorter > numbers::costOf(solution.terms, holes))
      continue;
    if (!judge::firstFailure(tools.context, cases, terms))
      other.terms = std::exchange(solution.terms, terms);
    else // The cases must again remember their runs with the solution.
      judge::firstFailure(tools.context, cases, solution.terms);
  }
}

/// The sets of holes to search at this stage, after the fresh holes alone.
std::vector<judge::HoleSet> Scheduler::thawings(const judge::Cases &cases,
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
  constexpr std::array<size_t, 4> singles = {24, 8, 2, 1};
  suspects.resize(std::min(suspects.size(), singles[stage]));
  std::vector<judge::HoleSet> sets;
  const auto add = [&](const judge::HoleSet &thawed) {
    judge::HoleSet set = widened(cases, unite(fresh, thawed));
    // Each search for code costs builds, so one of them has all the numbers beside that code.
    if (set != fresh && llvm::any_of(set, [&](unsigned hole) { return codeHoles.count(hole); }) &&
        llvm::any_of(thawed, [&](unsigned hole) { return !codeHoles.count(hole); }))
      set = unite(set, frozenIn(cases, codeHoles));
    if (!llvm::is_contained(sets, set))
      sets.push_back(std::move(set));
  };
  for (unsigned suspect : suspects)
    add({suspect});
  if (stage < 3) {
    add(tookPart);
    add(frozenIn(cases, tookPart));
  }
  return sets;
}

bool Scheduler::isShaky(unsigned hole) const {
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
      if (solution.terms[hole] && supports[hole] == 1 && isShaky(hole) && !postponed.count(hole) &&
          !codeHoles.count(hole))
        guesses.insert(hole);
  if (guesses.empty() || llvm::none_of(cases, [&](const judge::Case *subject) {
        return !subject->reachesAnyOf(guesses) && !unsolvedHoles(*subject).empty();
      }))
    return false;
  for (const unsigned hole : guesses)
    solution.terms[hole] = nullptr;
  llvm::erase_if(runnersUp, [&](const judge::Alternative &other) {
    return llvm::any_of(other.holes, [&](unsigned hole) { return guesses.count(hole); });
  });
  postponed = unite(postponed, guesses);
  return true;
}

/// A long answer may only be making up for a frozen term that was a guess.
void Scheduler::preferThawing(const judge::Cases &cases, const judge::Group &group, unsigned stage,
                              judge::HoleSet &holes, judge::Finding &answer) {

  judge::HoleSet shaky;
  for (const judge::Case *subject : group.active)
    for (unsigned hole : subject->holes) {
      if (group.frozen[hole] && !hasEffects(*group.frozen[hole]) &&
          (isShaky(hole) || supports[hole] == 1))
        shaky.insert(hole);
    }
  if (shaky.empty() || llvm::all_of(holes, [&](unsigned hole) {
        return !answer.terms[hole] || hasEffects(*answer.terms[hole]) ||
               numbers::isModest(*answer.terms[hole]);
      }))
    return;
  judge::HoleSet wider = unite(holes, shaky);
  std::optional<judge::Finding> other =
      GroupSearch(tools, wider, cases, solution.terms).attempt(std::min(stage, 1U));
  if (other && numbers::costOf(other->terms, wider) < numbers::costOf(answer.terms, wider)) {
    holes = wider;
    answer = std::move(*other);
  }
}

bool Scheduler::wasVain(const judge::HoleSet &holes, unsigned stage) const {
  const auto found = vainThaws.find({holes, stage});
  return found != vainThaws.end() &&
         llvm::all_of(llvm::zip(found->second, solution.terms), [](const auto &terms) {
           return !std::get<0>(terms) || std::get<0>(terms) == std::get<1>(terms);
         });
}

bool Scheduler::tryHoles(const judge::Cases &cases, const judge::HoleSet &fresh,
                         Resolution &resolution, judge::HoleSet holes, unsigned stage) {
  judge::SearchContext &context = tools.context;
  std::unique_ptr<GroupSearch> &search = resolution.searches[holes];
  GroupSearch *&narrowest = resolution.narrowest;
  const bool isThaw = !fresh.empty() && holes != fresh;
  if (!resolution.stagesTried[holes].insert(stage).second || (isThaw && wasVain(holes, stage)))
    return false;
  if (!search) {
    // A wider search for code goes on from where the narrowest has got.
    const search::Search *begun = narrowest && !narrowest->numeric() ? narrowest->code() : nullptr;
    const bool goesOn = begun && begun->closest.failure &&
                        std::includes(holes.begin(), holes.end(), narrowest->group.holes.begin(),
                                      narrowest->group.holes.end());
    search = std::make_unique<GroupSearch>(tools, holes, cases,
                                           goesOn ? begun->closest.terms : solution.terms);
    // The cases that the narrowest search could not meet are the ones that matter.
    for (judge::Case *subject :
         narrowest ? narrowest->group.active : judge::Cases{resolution.culprit})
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
  if (!resolution.culprit->isReady(solution.terms, holes))
    return true;
  if (!answer && isThaw && search->numeric())
    vainThaws.try_emplace({holes, stage}, solution.terms);
  if (answer && holes == fresh)
    preferThawing(cases, search->group, stage, holes, *answer);
  if (answer)
    adopt(holes, std::move(*answer), search->group.cases);
  return answer.has_value();
}

bool Scheduler::searchStage(const judge::Cases &cases, const judge::HoleSet &fresh,
                            Resolution &resolution) {
  const unsigned stage = resolution.stage;
  GroupSearch *const &narrowest = resolution.narrowest;
  if (!fresh.empty() && tryHoles(cases, fresh, resolution, fresh, stage))
    return true;
  // Unless an example refutes them, terms with good support are doubted a stage later.
  // The solver alone takes seconds for each such doubt, and so always waits.
  const bool isDoubtCheap = tools.context.options.engine != judge::Engine::Cvc5;
  const judge::Cases involved =
      fresh.empty() ? judge::Cases{resolution.culprit} : narrowest->group.active;
  for (const judge::HoleSet &holes : thawings(cases, fresh, involved, stage)) {
    const bool isDoubted =
        (stage == 0 && !fresh.empty() && narrowest->group.isRefuted) ||
        llvm::all_of(holes, [&](unsigned hole) { return !solution.terms[hole] || isShaky(hole); });
    const bool isPrompt = fresh.empty() || (isDoubted && isDoubtCheap);
    if ((isPrompt || stage > 0) &&
        tryHoles(cases, fresh, resolution, holes, isPrompt ? stage : stage - 1))
      return true;
  }
  if (postponeGuesses(cases, involved))
    return true;
  if (stage == 0 && narrowest->numeric())
    rejectContradictions(tools, narrowest->group.cases, false);
  return false;
}

/// A lifted program can be wrong in ways that no confirming run has had the chance to show.
bool Scheduler::searchByRuns(const judge::Cases &cases, const judge::HoleSet &fresh,
                             Resolution &resolution) {
  judge::Group &group = resolution.narrowest->group;
  if (tools.context.options.engine == judge::Engine::Cvc5 || !resolution.narrowest->numeric())
    return false;
  for (judge::Case *subject : group.active)
    subject->isOpaque = true;
  resolution.stagesTried.clear();
  const bool isSolved = tryHoles(cases, fresh, resolution, group.holes, 1);
  for (judge::Case *subject : group.active)
    subject->isOpaque = isSolved;
  return isSolved;
}

void Scheduler::keepWhatIsSupported(GroupSearch &search) {
  if (!search.numeric() && search.code())
    solution.terms = search.code()->supportedTerms();
}

bool Scheduler::advance(const judge::Cases &cases, const judge::HoleSet &fresh) {
  Resolution &resolution = resolutions.at(fresh);
  if (resolution.stage > numbers::stageEfforts.size()) {
    if (resolution.narrowest->numeric())
      rejectContradictions(tools, resolution.narrowest->group.cases, true);
    keepWhatIsSupported(*resolution.narrowest);
    throw explainNoAnswer(tools, *resolution.narrowest, solution.terms);
  }
  try {
    const bool hasChanged = resolution.stage < numbers::stageEfforts.size()
                                ? searchStage(cases, fresh, resolution)
                                : searchByRuns(cases, fresh, resolution);
    ++resolution.stage;
    return hasChanged;
  } catch (Failure &failure) {
    const bool isCutOff =
        failure.kind == Failure::Kind::TimedOut || failure.kind == Failure::Kind::Interrupted;
    if (isCutOff && resolution.narrowest) {
      keepWhatIsSupported(*resolution.narrowest);
      explainTimeOut(tools, *resolution.narrowest, failure);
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
  llvm::erase_if(runnersUp, [&](const judge::Alternative &other) {
    return llvm::any_of(other.holes, [&](unsigned hole) { return holes.count(hole); });
  });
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
