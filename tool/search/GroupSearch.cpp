#include "search/GroupSearch.h"

namespace yf {
namespace {

/// Turns each Unknown into the next blank.
TermPtr numberBlanks(const TermPtr &term, unsigned &count) {
  if (term->kind == Term::Kind::Unknown)
    return makeBlank(term->type, count++);
  Terms operands;
  for (const TermPtr &operand : term->operands)
    operands.push_back(numberBlanks(operand, count));
  return operands.empty() ? term : withOperands(*term, operands);
}

/// Assigns a blank to each number that is listed, or named by --use, and is not a "$n".
TermPtr updatePattern(const Sketch &sketch, const Hole &hole) {
  Terms assignments;
  for (unsigned i = 0; i < hole.parameters.size() && !hole.dsl; ++i) {
    TermPtr target = makeInput(hole.inputs[i].type, i);
    if (hole.inputs[i].isAssignable && target->type->isNumber() &&
        hole.parameters[i].role != Parameter::Role::Result && !isSpent(sketch, hole, i))
      assignments.push_back(
          makeAssign(target, makeBlank(target->type, unsigned(assignments.size()))));
  }
  return assignments.empty() ? nullptr : makeSequence(assignments);
}

TermPtr withoutIdleAssignments(const TermPtr &term) {
  if (term->kind != Term::Kind::Sequence)
    return term;
  Terms statements = term->operands;
  llvm::erase_if(statements, [](const TermPtr &assignment) {
    return sameTerm(*assignment->operands[0], stripConversions(*assignment->operands[1]));
  });
  return makeSequence(statements);
}

} // namespace

GroupSearch::GroupSearch(SearchTools &tools, HoleSet holes, const Cases &cases,
                         const Completion &current)
    : group{std::move(holes), {}, current}, tools(tools), earlier(current) {
  for (unsigned hole : group.holes)
    group.frozen[hole] = nullptr;
  for (Case *subject : cases)
    if (subject->reachesAnyOf(group.holes) && subject->isReady(group.frozen, group.holes))
      group.cases.push_back(subject);
  sortEasiestFirst(group.cases);

  Unknowns unknowns{group.frozen};
  for (unsigned hole : group.holes)
    if (std::optional<Shape> shape = tools.shapes.plain(hole, cases))
      unknowns.add(hole, *shape);
  if (unknowns.holes.size() == group.holes.size())
    plain = std::make_unique<ShapeSearch>(tools.context, group, std::move(unknowns));

  // Cases that lean on no frozen term steer first: they cannot mislead.
  bool takesAll = tools.context.options.strategy == Strategy::AllAtOnce;
  size_t perHole = plain ? 8 : 1;
  std::map<unsigned, size_t> counts;
  std::map<unsigned, size_t> isolating;
  for (bool mayLean : {false, true})
    for (Case *subject : group.cases) {
      bool leans = llvm::any_of(subject->holes, [&](unsigned hole) { return group.frozen[hole]; });
      bool isWanted = llvm::any_of(subject->holes, [&](unsigned hole) {
        return group.holes.count(hole) &&
               counts[hole] < (mayLean && isolating[hole] >= 2 ? 0 : perHole);
      });
      if (leans != mayLean || !(isWanted || takesAll))
        continue;
      group.activate(subject);
      for (unsigned hole : subject->holes) {
        ++counts[hole];
        isolating[hole] += !leans;
      }
    }
}

/// Runs are dear, so a thawed hole that has done without calls is given them only late.
bool GroupSearch::mayCall(unsigned stage) const {
  bool isThaw = llvm::any_of(
      group.holes, [&](unsigned hole) { return earlier[hole] && !hasEffects(*earlier[hole]); });
  return (!isThaw || (stage > 0 && group.holes.size() == 1)) &&
         llvm::any_of(group.holes, [&](unsigned hole) {
           return couldCall(tools.context.sketch, tools.context.sketch.holes[hole]);
         });
}

std::optional<Finding> GroupSearch::tryNumbers(unsigned stage) {
  std::optional<Finding> answer = plain->enumerate(stageEfforts[stage]);
  // Long arithmetic may only be mimicking a function of the user's.

  constexpr unsigned fewCandidates = 12;
  if (answer && mayCall(stage) &&
      !llvm::all_of(group.holes, [&](unsigned hole) { return isModest(*answer->terms[hole]); }))
    if (std::optional<Finding> call = tryRuns(fewCandidates);
        call && costOf(call->terms, group.holes) < costOf(answer->terms, group.holes))
      return call;
  return answer;
}

std::optional<Finding> GroupSearch::trySolver(unsigned stage) {
  bool isAlone = tools.context.options.engine == Engine::Cvc5;
  if (!isAlone && (!tools.solverProblem.problem.empty() &&
                   tools.solverProblem.status == SolverAnswer::Status::Broken))
    return std::nullopt;
  if (!isAlone && (!findTool(Tool::Cvc5) || !plain->isLifted()))
    return std::nullopt;
  return plain->solve(tools.solver, stage, tools.solverProblem);
}

std::optional<Finding> GroupSearch::tryRuns(unsigned candidates) {
  if (!runs)
    runs = std::make_unique<RunSearch>(tools.context, tools.shapes, group, earlier);
  return runs->run(candidates);
}

/// Statement holes that are handed variables are likely to update them.
std::optional<Finding> GroupSearch::tryUpdates(unsigned stage) {
  if (!updates) {
    Unknowns unknowns{group.frozen};
    for (unsigned hole : group.holes) {
      TermPtr pattern = updatePattern(tools.context.sketch, tools.context.sketch.holes[hole]);
      std::optional<Shape> shape = pattern ? tools.shapes.around(hole, pattern, group.cases)
                                           : tools.shapes.plain(hole, group.cases);
      if (!shape)
        return std::nullopt;
      unknowns.add(hole, *shape);
    }
    updates = std::make_unique<ShapeSearch>(tools.context, group, std::move(unknowns));
    for (size_t i = 0; i < std::min<size_t>(group.cases.size(), 8); ++i)
      group.activate(group.cases[i]);
  }
  std::optional<Finding> finding = updates->enumerate(stageEfforts[std::min(stage, 2U)]);
  if (finding)
    for (unsigned hole : group.holes)
      finding->terms[hole] = withoutIdleAssignments(finding->terms[hole]);
  return finding;
}

/// Calls and assignments whose numbers are computed, as in "mk(a * d + b * c)".
std::optional<Finding> GroupSearch::tryCallShapes(unsigned stage) {
  unsigned index = *group.holes.begin();
  const Hole &hole = tools.context.sketch.holes[index];
  if (group.holes.size() > 1 || hole.dsl ||
      llvm::none_of(hole.inputs, [](const HoleInput &input) { return input.type->isNumber(); }))
    return std::nullopt;
  if (!shapeProposer)
    shapeProposer.emplace(tools.context.sketch, index, tools.shapes.hints(index), group.frozen,
                          group.cases, CallSpaceOptions{true});
  constexpr size_t maxListed = 400;
  size_t wanted = 4 + 4 * size_t(stage);
  for (; callShapes.size() < wanted && shapesListed < maxListed; ++shapesListed) {
    const Proposal *proposal = shapeProposer->at(shapesListed);
    unsigned blanks = 0;
    TermPtr pattern = proposal ? numberBlanks(proposal->derivation->term, blanks) : nullptr;
    if (blanks == 0 || (plain && !hasEffects(*pattern)))
      continue;
    Unknowns unknowns{group.frozen};
    unknowns.add(index, tools.shapes.around(index, pattern, group.cases));
    callShapes.push_back(std::make_unique<ShapeSearch>(tools.context, group, std::move(unknowns)));
  }
  Effort effort = stageEfforts[std::min(stage, 2U)];
  effort.runs /= 8;
  // The likeliest shapes are worth runs even if they do not lift.
  constexpr size_t likeliest = 2;
  for (size_t i = 0; i < callShapes.size(); ++i) {
    if (!callShapes[i]->isLifted() && (stage == 0 || i >= likeliest))
      continue;
    for (size_t k = 0; k < std::min<size_t>(group.cases.size(), 8); ++k)
      group.activate(group.cases[k]);
    if (std::optional<Finding> answer = callShapes[i]->enumerate(effort))
      return answer;
  }
  return std::nullopt;
}

std::optional<Finding> GroupSearch::attempt(unsigned stage) {
  Engine engine = tools.context.options.engine;
  if (engine == Engine::Cvc5) {
    if (!plain)
      tools.solverProblem = {SolverAnswer::Status::Unsupported, {}, "it finds only numbers"};
    return plain ? trySolver(stage) : std::nullopt;
  }
  std::optional<Finding> answer = plain ? tryNumbers(stage) : std::nullopt;
  if (!plain)
    answer = tryUpdates(stage);
  if (!answer && (!plain || mayCall(stage)))
    answer =
        tryRuns(stageEfforts[stage].runs / (plain ? 2 : 1) + 20 * unsigned(group.holes.size() - 1));
  if (!answer && (!plain || mayCall(stage)))
    answer = tryCallShapes(stage);
  if (!answer && plain && engine == Engine::Auto && stage > 0)
    answer = trySolver(stage - 1);
  return answer;
}

std::string GroupSearch::describeProgress() const {
  std::string text;
  if (plain && plain->searchedCost)
    text = "arithmetic of up to about " + plural(plain->searchedCost, "operator") + " and operands";
  if (runs)
    text += (text.empty() ? "" : ", and ") + plural(runs->triedCount(), "candidate") +
            " by running them";
  return text;
}

} // namespace yf
