#include "numbers/ShapeSearch.h"

#include "numbers/Simplify.h"
#include "numbers/Tidy.h"

#include <llvm/Support/SaveAndRestore.h>

namespace yf::numbers {
namespace {

/// Beside the enumerator, a schema that the solver has not decided by then is not worth more time.
constexpr unsigned lastSolverEffort = 1;
/// In each of the solver's turns, about the work that the enumerator has just done.
constexpr std::array<int, 3> solverShares = {1, 8, std::numeric_limits<int>::max()};

unsigned totalCost(const Terms &terms) {
  unsigned cost = 0;
  for (const TermPtr &term : terms)
    cost += estimateCost(*term);
  return cost;
}

} // namespace

ShapeSearch::ShapeSearch(judge::SearchContext &context, judge::Group &group, Unknowns unknowns)
    : context(context), group(group), unknowns(std::move(unknowns)) {}

Models ShapeSearch::activeModels() {
  judge::Cases missing;
  for (judge::Case *subject : group.active)
    if (models.try_emplace(subject).second)
      missing.push_back(subject);
  context.job.forEach(missing.size(), [&](size_t i) {
    models.at(missing[i]) = std::make_unique<Model>(context, unknowns, *missing[i], settings);
  });
  Models active;
  for (const judge::Case *subject : group.active)
    if (subject->isReady(group.frozen, group.holes))
      active.push_back(models[subject].get());
  // What needs no run judges first.
  std::stable_partition(active.begin(), active.end(),
                        [](Model *model) { return model->isLifted(); });
  return active;
}

Completion ShapeSearch::named(const Terms &slots) {
  Terms spelt;
  for (size_t i = 0; i < slots.size(); ++i)
    spelt.push_back(nameConstants(slots[i], context.sketch, unknowns.slots[i]->hints));
  return unknowns.complete(spelt);
}

ShapeSearch::Verdict ShapeSearch::confirm(const Completion &completion) {
  judge::Case *failure = group.findFailure(context, completion);
  if (!failure)
    return Verdict::Confirmed;
  group.isRefuted |=
      llvm::all_of(group.holes, [&](unsigned hole) { return isModest(*completion[hole]); });
  if (!group.activate(failure))
    return std::exchange(failure->isOpaque, true) ? Verdict::Stuck : Verdict::Refuted;
  // One miss shows that the few were too few.
  constexpr size_t enough = 12;
  for (size_t i = 0; i < group.cases.size() && group.active.size() < enough; ++i)
    group.activate(group.cases[i]);
  return Verdict::Refuted;
}

bool ShapeSearch::usesSlack(const Terms &slots) {
  const llvm::SaveAndRestore<bool> tight(settings.allowsSlack, false);
  Models lifted = activeModels();
  llvm::erase_if(lifted, [](const Model *model) { return !model->isLifted(); });
  return !examine(lifted, slots);
}

/// Examples often leave a solved constant some play, as in a threshold or a divisor.
void ShapeSearch::addNeighbours(const Terms &slots, judge::Finding &answer) {
  const Models active = activeModels();
  for (size_t slot = 0; slot < slots.size() && isLifted(); ++slot) {
    Terms other = slots;
    auto isMet = [&](const TermPtr &term) {
      other[slot] = term;
      return examine(active, other).has_value();
    };
    if (!unknowns.slots[slot]->hole.dsl)
      for (const TermPtr &neighbour : neighboursOf(slots[slot], isMet)) {
        other[slot] = neighbour;
        answer.runnersUp.push_back(named(other));
      }
  }
}

/// A large term needs more evidence than the first few examples give. Those that lean on a frozen
/// term may mislead, and so join only if `mayLean`.
void ShapeSearch::activateMore(bool mayLean) {
  constexpr size_t enough = 24;
  for (judge::Case *subject : group.cases)
    if (group.active.size() < enough &&
        (mayLean || llvm::none_of(subject->holes,
                                  [&](unsigned hole) { return group.frozen[hole] != nullptr; })))
      group.activate(subject);
}

JointResult ShapeSearch::glanceByRuns() {
  constexpr unsigned fewRuns = 10;
  Effort glance = stageEfforts[0];
  glance.runs = fewRuns + 2 * unsigned(group.active.size());
  return searchJointly(context.job, unknowns, activeModels(), settings, glance);
}

/// Code outside the actions may treat a marker otherwise than the real value, as when it caps it.
/// The lifted program then refuses the right terms, and no confirming run would ever show that.
JointResult ShapeSearch::auditLifting() {
  bool guessedValues = std::exchange(settings.guessesValues, false);
  settings.trustsLifting = false;
  JointResult result = glanceByRuns();
  settings.trustsLifting = true;
  settings.guessesValues = guessedValues;
  Needs needs;
  if (!result.best.empty())
    for (Model *model : activeModels())
      model->subject.isOpaque |= !model->examine(result.best, needs);
  return result;
}

JointResult ShapeSearch::search(const Effort &effort) {
  // Guessing a value takes some twenty runs, so the few likeliest terms get their chance first.
  if (!settings.guessesValues && !isLifted()) {
    if (JointResult result = glanceByRuns(); !result.best.empty())
      return result;
    settings.guessesValues = true;
  }
  if (effort.isThorough && !std::exchange(isAudited, true))
    if (JointResult result = auditLifting(); !result.best.empty())
      return result;
  if (effort.isThorough && isLifted())
    activateMore(false);
  return searchJointly(context.job, unknowns, activeModels(), settings, effort);
}

std::optional<judge::Finding> ShapeSearch::enumerate(const Effort &effort) {
  while (true) {
    JointResult result = search(effort);
    searchedCost = std::max(searchedCost, result.searchedCost);
    if (result.best.empty())
      return std::nullopt;
    if (usesSlack(result.best)) {
      constexpr unsigned worthwhile = 4;
      const llvm::SaveAndRestore<bool> noSlack(settings.allowsSlack, false);
      JointResult tight = search(effort);
      if (!tight.best.empty() && totalCost(tight.best) <= totalCost(result.best) + worthwhile)
        result = std::move(tight);
    }
    judge::Finding answer{named(result.best)};
    const Verdict verdict = confirm(answer.terms);
    if (verdict == Verdict::Stuck)
      return std::nullopt;
    if (verdict == Verdict::Refuted)
      continue;
    for (const Terms &other : result.runnersUp)
      answer.runnersUp.push_back(named(other));
    addNeighbours(result.best, answer);
    return answer;
  }
}

std::optional<judge::Finding> ShapeSearch::solve(smt::Solver &solver, unsigned stage,
                                                 smt::SolverAnswer &problem) {
  const bool isAlone = context.options.engine == judge::Engine::Cvc5;
  if (isAlone)
    requireTool(Tool::Cvc5);
  else if (turn.effort > lastSolverEffort || isBeyondSolver)
    return std::nullopt;
  if (isAlone)
    turn = {stage};
  else
    turn.workLeft = solverShares.at(stage);
  if (isLifted())
    activateMore(isAlone);
  while (true) {
    settings.runsLeft = stageEfforts[stage].runs;
    settings.guessesValues |= !isLifted();
    SolverSearch search(context, solver, unknowns, activeModels(), turn, isAlone);
    smt::SolverAnswer found = search.run();
    if (found.status != smt::SolverAnswer::Status::Solved) {
      const bool isThrough = !isAlone && turn.workLeft > 0;
      isBeyondSolver = isThrough && !search.hasGivenUp && unknowns.slots.size() == 1;
      if (!isAlone && found.status == smt::SolverAnswer::Status::Broken &&
          problem.status != found.status)
        context.job.log.report(note({}, found.problem + "; the search goes on without it"));
      if (!found.problem.empty())
        problem = found;
      if (isThrough)
        turn = {turn.effort + 1, turn.workLeft};
      if (isThrough && !isBeyondSolver && turn.effort <= std::min(stage, lastSolverEffort))
        continue;
      return std::nullopt;
    }
    judge::Finding answer{named(found.terms),
                          search.hasAnswered ? judge::Engine::Cvc5 : judge::Engine::Enum};
    const Verdict verdict = confirm(answer.terms);
    if (verdict == Verdict::Stuck)
      return std::nullopt;
    if (verdict == Verdict::Refuted)
      continue;
    // The solver gives one answer, so it is the enumerator that looks for rivals.
    JointResult others =
        searchJointly(context.job, unknowns, activeModels(), settings, stageEfforts[0]);
    if (!others.best.empty())
      others.runnersUp.insert(others.runnersUp.begin(), others.best);
    for (const Terms &other : others.runnersUp)
      for (size_t i = 0; i < other.size(); ++i)
        if (!unknowns.slots[i]->bank->agreeWhereDefined(*other[i], *found.terms[i])) {
          answer.runnersUp.push_back(named(other));
          break;
        }
    addNeighbours(found.terms, answer);
    return answer;
  }
}

} // namespace yf::numbers
