#include "numbers/SolverSearch.h"

#include "judge/Judge.h"
#include "numbers/Portfolio.h"
#include "numbers/Simplify.h"

#include <numeric>

namespace yf::numbers {
namespace {

using Status = smt::SolverAnswer::Status;

/// How many answers of one space may fail a run before the next space is tried, at effort 0.
constexpr unsigned baseRefutations = 6;

void addConjuncts(const TermPtr &term, Terms &conjuncts) {
  if (!term->is(Op::And))
    return conjuncts.push_back(term);
  for (const TermPtr &operand : term->operands)
    addConjuncts(operand, conjuncts);
}

/// Both at once, since an argument may hold inputs and blanks of its own.
TermPtr instantiate(const TermPtr &pattern, const Terms &inputs, const Terms &blanks) {
  if (pattern->isInput() || pattern->kind == Term::Kind::Blank)
    return (pattern->isInput() ? inputs : blanks)[pattern->index];
  return mapOperands(pattern,
                     [&](const TermPtr &part) { return instantiate(part, inputs, blanks); });
}

} // namespace

SolverSearch::SolverSearch(judge::SearchContext &context, smt::Solver &solver,
                           const Unknowns &unknowns, Models models, SolverTurn &turn, bool isAlone)
    : context(context), solver(solver), unknowns(unknowns), models(std::move(models)), turn(turn),
      effort(turn.effort), isAlone(isAlone), terms(unknowns.slots.size()) {}

smt::SolverAnswer SolverSearch::run() {
  if (fillInTurn())
    return {Status::Solved, terms};
  Slots all(terms.size());
  std::iota(all.begin(), all.end(), 0);
  terms.assign(terms.size(), nullptr);
  // Slots that no example ties together would only fail again, and more slowly.
  const bool areTied = llvm::any_of(examine(models, terms).value_or(Needs()),
                                    [](const Need &need) { return need.slots.count() > 1; });
  return areTied && fill(all) ? smt::SolverAnswer{Status::Solved, terms} : trouble;
}

bool SolverSearch::fillInTurn() {
  while (llvm::is_contained(terms, nullptr)) {
    const std::optional<Needs> needs = examine(models, terms);
    if (!needs)
      return false;
    auto appeal = [&](unsigned slot) {
      return std::pair(!terms[slot], pointsFor(slot, *needs, true).size());
    };
    unsigned next = 0;
    for (unsigned slot = 1; slot < terms.size(); ++slot)
      next = appeal(slot) > appeal(next) ? slot : next;
    // With no points, lifted examples speak only of the open slots together.
    if (appeal(next).second == 0 && llvm::count(terms, nullptr) > 1 && areLifted(models))
      return false;
    if (!fillFromBank(next, *needs) && !fill({next}))
      return false;
  }
  return true;
}

/// Beside a slot that needs the solver there are mostly some that do not.
bool SolverSearch::fillFromBank(unsigned slot, const Needs &needs) {
  Points points = pointsFor(slot, needs, true);
  if (isAlone || terms.size() == 1 || points.empty())
    return false;
  Budget budget(context.job, stageEfforts[0].work);
  Portfolio portfolio(*unknowns.slots[slot], std::move(points), evidenceFor(slot, needs).bits,
                      stageEfforts[0]);
  const RankedTerm *best = portfolio.best(budget);
  return best && adopt({slot}, {best->term}, false);
}

bool SolverSearch::fill(const Slots &slots) {
  // The slot with the most inputs says which spaces are worth trying.
  const Slot &leader =
      *unknowns.slots[*std::max_element(slots.begin(), slots.end(), [&](unsigned a, unsigned b) {
        return unknowns.slots[a]->inputs().size() < unknowns.slots[b]->inputs().size();
      })];
  std::vector<std::vector<SolverSchema>> choices;
  if (slots.size() == 1)
    for (SolverSchema &schema : solverSchemas(leader, isAlone))
      choices.push_back({std::move(schema)});
  for (bool hasOffset : {false, true}) {
    std::vector<SolverSchema> sums;
    for (unsigned slot : slots)
      if (std::optional<SolverSchema> sum = sumSchema(*unknowns.slots[slot], hasOffset))
        sums.push_back(std::move(*sum));
    if (slots.size() > 1 && sums.size() == slots.size())
      choices.push_back(std::move(sums));
  }
  // Small terms go first, then schemas, and the widest space, which is the slowest, last.
  const std::vector<Breadth> breadths =
      isAlone || leader.hole.dsl ? breadthsFor(leader, slots.size() > 1) : std::vector<Breadth>();
  auto tryBreadths = [&](bool wantsWhole) {
    return llvm::any_of(breadths, [&](Breadth breadth) {
      return (breadth == Breadth::Whole) == wantsWhole && trySpaces(slots, breadth);
    });
  };
  const bool isFilled =
      tryBreadths(leader.hole.dsl.has_value()) ||
      llvm::any_of(choices,
                   [&](const auto &schemas) {
                     return trySchemasOnce(slots, schemas, &schemas - choices.data());
                   }) ||
      tryBreadths(!leader.hole.dsl);
  hasAnswered |= isFilled;
  return isFilled;
}

/// Points where an example comes down to them, as they have the arithmetic around a call undone.
Terms SolverSearch::gatherConstraints(const Slots &slots) {
  Terms constraints = refutations;
  for (Model *model : models) {
    Needs needs;
    model->examine(terms, needs);
    bool isCovered = true;
    for (const Need &need : needs) {
      if (need.slot)
        constraints.push_back(meets(unknowns, *need.slot, need.point));
      isCovered &= (need.slot && !need.point.isGuess && need.point.allowed.size() < 2) ||
                   llvm::none_of(slots, [&](unsigned slot) { return need.slots[slot]; });
    }
    if (TermPtr whole = isCovered ? nullptr : model->constraint())
      addConjuncts(whole, constraints);
  }
  return constraints;
}

/// The constraints with a stand-in for each call of the slots, which is asked for by their
/// position, and the terms that other slots have. Those that still depend on some other slot are
/// left out.
Terms SolverSearch::pose(const Slots &slots, CallReplacer standIn) {
  return replaceCalls(gatherConstraints(slots), [&](unsigned slot, const Terms &arguments) {
    if (const auto place = llvm::find(slots, slot); place != slots.end())
      return standIn(unsigned(place - slots.begin()), arguments);
    return terms[slot] ? substitute(terms[slot], Term::Kind::Input, arguments) : nullptr;
  });
}

bool SolverSearch::trySpaces(const Slots &slots, Breadth breadth) {
  const Needs needs = examine(models, terms).value_or(Needs());
  smt::Query query;
  std::vector<Terms> parameters;
  Terms standIns;
  for (unsigned slot : slots) {
    SolverSpace shown =
        makeSolverSpace(*unknowns.slots[slot], breadth, pointsFor(slot, needs, true));
    standIns.push_back(
        makeUnknown(shown.unknown.result, unsigned(standIns.size()), shown.parameters));
    query.unknowns.push_back(std::move(shown.unknown));
    parameters.push_back(std::move(shown.parameters));
  }
  for (unsigned tries = 0; tries < baseRefutations << (2 * effort); ++tries) {
    query.constraints = pose(slots, [&](unsigned i, const Terms &arguments) {
      return substitute(standIns[i], Term::Kind::Input, arguments);
    });
    smt::SolverAnswer answer = solver.solve(query, effort);
    if (!isSolved(answer))
      return false;
    for (size_t i = 0; i < slots.size(); ++i)
      answer.terms[i] = substitute(answer.terms[i], Term::Kind::Input, parameters[i]);
    const size_t refuted = refutations.size();
    if (adopt(slots, answer.terms, false))
      return true;
    if (refutations.size() == refuted)
      break;
  }
  return false;
}

bool SolverSearch::trySchemas(const Slots &slots, const std::vector<SolverSchema> &schemas) {
  smt::Problem problem{{}, {}, true};
  std::vector<Terms> variables;
  for (const SolverSchema &schema : schemas) {
    Terms &own = variables.emplace_back();
    for (const Type *type : schema.constants) {
      const auto index = unsigned(problem.variables.size());
      TermPtr variable =
          makeInput(problem.variables.emplace_back(schema.decimals ? intType() : type), index);
      if (schema.decimals)
        variable =
            makeOperation(Op::Divide, {variable, makeNumber(type, std::pow(10, *schema.decimals))});
      own.push_back(variable);
    }
    for (const TermPtr &condition : schema.conditions)
      problem.constraints.push_back(substitute(condition, Term::Kind::Blank, own));
    problem.isNarrow &= schema.isNarrow;
  }
  const Terms posed = pose(slots, [&](unsigned i, const Terms &arguments) {
    return instantiate(schemas[i].pattern, arguments, variables[i]);
  });
  if (posed.empty())
    return false;
  llvm::append_range(problem.constraints, posed);
  const smt::SolverAnswer answer = solver.satisfy(problem, effort);
  if (!isSolved(answer))
    return false;
  std::vector<Word> values;
  for (const TermPtr &value : answer.terms)
    values.push_back(value->value.word);
  Terms found;
  for (size_t i = 0; i < slots.size(); ++i) {
    for (TermPtr &variable : variables[i])
      variable =
          makeConstant(variable->type, {evaluateNumber(*variable, values.data()).value_or(0)});
    found.push_back(substitute(schemas[i].pattern, Term::Kind::Blank, variables[i]));
  }
  return adopt(slots, found, true);
}

bool SolverSearch::trySchemasOnce(const Slots &slots, const std::vector<SolverSchema> &schemas,
                                  size_t index) {
  uint64_t key = index;
  for (unsigned slot = 0; slot < terms.size(); ++slot)
    key = mixHash(key, llvm::is_contained(slots, slot) ? 1 : judge::hashOf(terms[slot]));
  if (const auto known = turn.failures.find(key); known != turn.failures.end()) {
    hasGivenUp |= known->second;
    return false;
  }
  if (turn.workLeft <= 0)
    return false;
  const int before = turn.workLeft;
  if (trySchemas(slots, schemas))
    return true;
  turn.failures[key] = turn.workLeft < before;
  return false;
}

/// Counts the work of an undecided query, and keeps a breakdown for a message.
bool SolverSearch::isSolved(const smt::SolverAnswer &answer) {
  if (answer.status == Status::Broken)
    trouble = answer;
  if (answer.status == Status::GaveUp) {
    hasGivenUp = true;
    turn.workLeft -= 1 << (2 * effort);
  }
  return answer.status == Status::Solved;
}

bool SolverSearch::adopt(const Slots &slots, const Terms &found, bool isSchema) {
  Terms trial = terms;
  for (size_t i = 0; i < slots.size(); ++i)
    trial[slots[i]] = found[i];
  for (Model *model : models)
    if (Needs needs; !model->examine(trial, needs)) {
      if (!llvm::is_contained(trial, nullptr))
        refutations.push_back(differsSomewhere(
            unknowns, trial,
            judge::judgeCase(context, model->subject, unknowns.complete(trial)).trial.calls));
      return false;
    }
  for (unsigned index : slots) {
    auto isMet = [&](const TermPtr &term) {
      Terms other = trial;
      other[index] = term;
      return examine(models, other).has_value();
    };
    const Slot &slot = *unknowns.slots[index];
    const TermPtr plain = isSchema ? simplify(trial[index], isMet) : trial[index];
    const TermPtr tidied = slot.rate(plain, 0).term;
    trial[index] = isMet(tidied) ? tidied : plain;
  }
  if (!llvm::all_of(slots, [&](unsigned slot) { return isPlausible(slot, trial); }))
    return false;
  terms = trial;
  return true;
}

/// The solver returns whatever fits, however long and odd.
bool SolverSearch::isPlausible(unsigned slot, Terms trial) {
  // So short a term needs no evidence, and each observation vouches for at least a little more.
  constexpr double freeCost = 7, leastCostPerObservation = 2, bitsPerCost = 2;
  const TermPtr term = std::exchange(trial[slot], nullptr);
  const Needs needs = examine(models, trial).value_or(Needs());
  const Evidence evidence = evidenceFor(slot, needs);
  const Points points = pointsFor(slot, needs, false);
  const bool arePointsAll = !points.empty() && llvm::all_of(needs, [&](const Need &need) {
    return !need.slots[slot] || need.slot == slot;
  });
  const double costLimit = freeCost + std::max(evidence.bits / bitsPerCost,
                                               leastCostPerObservation * evidence.observations);
  return unknowns.slots[slot]->hole.dsl ||
         (estimateCost(*term) <= costLimit && !memorises(*term, evidence) &&
          !(arePointsAll && isContrived(*term, points)) &&
          (points.empty() || !hasCancellingInput(*term, points)));
}

} // namespace yf::numbers
