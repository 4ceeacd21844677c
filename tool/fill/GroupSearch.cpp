#include "fill/GroupSearch.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::fill {
namespace {

/// The candidates that the search for code has tried by the end of each stage. A hole that
/// arithmetic could fill gets fewer.
constexpr std::array<size_t, 3> codeCandidates = {150, 1200, 4000};
constexpr std::array<size_t, 4> callCandidates = {24, 200, 800, 1600};
/// Of the first stage's candidates, so many go into the first build.
constexpr size_t firstBuildCandidates = codeCandidates[0] * 2 / 3;
/// For each hole, so many cases steer a numeric search. The others only confirm.
constexpr size_t steeringCases = 8;
/// A hole with so many cases that need no frozen term does without those that do.
constexpr size_t enoughIsolating = 2;
/// Updates are only a guess at a statement's shape, so they never get the dearest effort.
constexpr unsigned lastUpdateStage = 2;

/// Whether the term is a constant, although the user has listed a string or another pointer.
bool ignoresObject(const Sketch &sketch, const Hole &hole, const Term &term) {
  return stripConversions(term).isConstant() && !hole.dsl &&
         !sketch.grammar.holes[hole.uses[0]].arguments.empty() &&
         llvm::any_of(hole.parameters, [](const analysis::Parameter &parameter) {
           return parameter.role == analysis::Parameter::Role::Argument &&
                  parameter.type->isPointer();
         });
}

/// Whether --use names something, and the arithmetic has none of it.
bool ignoresRequest(const Sketch &sketch, const Hole &hole, const Term &term) {
  return !sketch.requested.empty() && !anyPart(term, [&](const Term &part) {
    const std::string name = part.math ? part.math->name
                             : part.isInput()
                                 ? hole.parameters[hole.inputs[part.index].parameter].name
                                 : part.name;
    return llvm::is_contained(sketch.requested, name);
  });
}

/// Long arithmetic, or a function of libm, may only be mimicking a function of the user's.
bool mayMimicCall(const Term &term) {
  return !numbers::isModest(term) || anyPart(term, [](const Term &part) { return part.math; });
}

bool hasArithmetic(const TermPtr &term) {
  const TreePtr tree = run::treeOf(term);
  return !tree || anyPart(*tree, [](const Tree &part) {
    return part.kind() == Template::Kind::Operator || part.kind() == Template::Kind::Computed;
  });
}

} // namespace

GroupSearch::GroupSearch(search::SearchTools &tools, judge::HoleSet holes,
                         const judge::Cases &cases, const Completion &current)
    : group{std::move(holes), {}, current}, tools(tools), allCases(cases), earlier(current) {
  for (unsigned hole : group.holes)
    group.frozen[hole] = nullptr;
  for (judge::Case *subject : cases)
    if (subject->reachesAnyOf(group.holes) && subject->isReady(group.frozen, group.holes))
      group.cases.push_back(subject);
  judge::sortEasiestFirst(group.cases);

  numbers::Unknowns unknowns{group.frozen};
  for (unsigned hole : group.holes)
    if (std::optional<numbers::Shape> shape = search::numericShape(tools, hole, cases))
      unknowns.add(hole, *shape);
  if (unknowns.holes.size() == group.holes.size())
    numberSearch =
        std::make_unique<numbers::ShapeSearch>(tools.context, group, std::move(unknowns));
  activateFirstCases();
}

void GroupSearch::activateFirstCases() {
  // Cases that lean on no frozen term steer first: they cannot mislead.
  bool takesAll = tools.context.options.strategy == judge::Strategy::AllAtOnce;
  size_t perHole = numberSearch ? steeringCases : 1;
  std::map<unsigned, size_t> counts, isolating;
  for (bool mayLean : {false, true})
    for (judge::Case *subject : group.cases) {
      bool leans = llvm::any_of(subject->holes, [&](unsigned hole) { return group.frozen[hole]; });
      bool isWanted = llvm::any_of(subject->holes, [&](unsigned hole) {
        return group.holes.count(hole) &&
               counts[hole] < (mayLean && isolating[hole] >= enoughIsolating ? 0 : perHole);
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

std::optional<judge::Finding> GroupSearch::attempt(unsigned stage) {
  const judge::SynthOptions &options = tools.context.options;
  if (options.engine == judge::Engine::Cvc5) {
    if (numberSearch)
      return numberSearch->solve(tools.solver, stage, tools.solverProblem);
    tools.solverProblem = {smt::SolverAnswer::Status::Unsupported, {}, "it finds only numbers"};
    return std::nullopt;
  }
  std::optional<judge::Finding> finding = numberSearch ? findArithmetic(stage) : findUpdates(stage);
  if (!finding && (!numberSearch || mayCall(stage))) {
    const size_t usual = numberSearch ? callCandidates[stage]
                         : stage < codeCandidates.size()
                             ? codeCandidates[stage]
                             : search::mostCandidatesFor(tools.context.sketch.grammar);
    finding = findCode(std::min(usual, options.mostCandidates.value_or(usual)));
  }
  // Starting the solver costs more than most holes do.
  if (!finding && options.engine == judge::Engine::Auto && stage > 0 && numberSearch &&
      numberSearch->isLifted())
    finding = numberSearch->solve(tools.solver, stage - 1, tools.solverProblem);
  return finding;
}

/// Runs are dear, so a thawed hole that has done without calls is given them only late.
bool GroupSearch::mayCall(unsigned stage) const {
  const bool isThaw = llvm::any_of(
      group.holes, [&](unsigned hole) { return earlier[hole] && !hasEffects(*earlier[hole]); });
  return (!isThaw || (stage > 0 && group.holes.size() == 1)) &&
         llvm::any_of(group.holes, [&](unsigned hole) { return tools.code.couldCall(hole); });
}

/// Or else a call that does the same, and is likelier to be what the user means.
std::optional<judge::Finding> GroupSearch::findArithmetic(unsigned stage) {
  std::optional<judge::Finding> answer = numberSearch->enumerate(numbers::stageEfforts[stage]);
  if (!answer || !mayCall(stage))
    return answer;
  const Sketch &sketch = tools.context.sketch;
  const judge::HoleSet &holes = group.holes;
  const unsigned first = *holes.begin();
  const bool mayMimic =
      llvm::any_of(holes, [&](unsigned hole) { return mayMimicCall(*answer->terms[hole]); });
  // A constant may only be what a lookup gives for these examples.
  const bool mayBeLookup =
      holes.size() == 1 && ignoresObject(sketch, sketch.holes[first], *answer->terms[first]);
  const bool hasRequest =
      holes.size() == 1 && ignoresRequest(sketch, sketch.holes[first], *answer->terms[first]);
  std::optional<judge::Finding> call =
      mayMimic || mayBeLookup || hasRequest ? findCode(callCandidates[0]) : std::nullopt;
  if (!call)
    return answer;
  const TreePtr tree = run::treeOf(call->terms[first]);
  if (hasRequest && search::usesRequested(*tree))
    return call;
  if (llvm::any_of(holes, [&](unsigned hole) { return hasArithmetic(call->terms[hole]); }))
    return answer;
  return mayMimic || (mayBeLookup &&
                      !search::findUnusedArgument(tools.code.spaceOf(first)->site, *tree))
             ? call
             : answer;
}

/// Statement holes that are handed variables are likely to update them.
std::optional<judge::Finding> GroupSearch::findUpdates(unsigned stage) {
  if (!updateSearch) {
    numbers::Unknowns unknowns{group.frozen};
    for (const unsigned hole : group.holes) {
      const TermPtr pattern =
          numbers::updatePattern(tools.context.sketch, tools.context.sketch.holes[hole]);
      const std::optional<numbers::Shape> shape =
          pattern ? tools.shapes.around(hole, pattern, group.cases)
                  : search::numericShape(tools, hole, group.cases);
      if (!shape)
        return std::nullopt;
      unknowns.add(hole, *shape);
    }
    updateSearch =
        std::make_unique<numbers::ShapeSearch>(tools.context, group, std::move(unknowns));
    for (judge::Case *subject :
         llvm::ArrayRef<judge::Case *>(group.cases).take_front(steeringCases))
      group.activate(subject);
  }
  std::optional<judge::Finding> finding =
      updateSearch->enumerate(numbers::stageEfforts[std::min(stage, lastUpdateStage)]);
  if (!finding && stage > 1 && tools.context.options.engine == judge::Engine::Auto &&
      updateSearch->isLifted())
    finding = updateSearch->solve(tools.solver, stage - 2, tools.solverProblem);
  if (finding)
    for (const unsigned hole : group.holes)
      finding->terms[hole] = numbers::withoutIdleAssignments(finding->terms[hole]);
  return finding;
}

std::optional<judge::Finding> GroupSearch::findCode(size_t candidates) {
  if (!codeSearch)
    codeSearch =
        std::make_unique<search::Search>(tools, group.holes, group.cases, allCases, earlier);
  std::optional<judge::Finding> finding = codeSearch->run(candidates);
  if (finding || !codeSearch->closest.failure)
    return finding;
  group.activate(codeSearch->closest.failure);
  return numberSearch ? std::nullopt : findPartly();
}

/// The terms that the examples bear out, if they are new and leave some example with only
/// arithmetic to find. The numeric search then has its turn.
std::optional<judge::Finding> GroupSearch::findPartly() {
  const Completion terms = codeSearch->supportedTerms();
  const auto isNew = [&](unsigned hole) { return terms[hole] && !earlier[hole]; };
  const auto lacksOnlyNumbers = [&](const judge::Case *subject) {
    return !subject->isReady(terms, {}) && llvm::none_of(subject->holes, [&](unsigned hole) {
      return !terms[hole] && (needsCode(tools, hole) || tools.code.couldCall(hole));
    });
  };
  if (llvm::any_of(group.holes, isNew) && llvm::any_of(group.cases, lacksOnlyNumbers))
    return judge::Finding{terms};
  return std::nullopt;
}

std::string GroupSearch::describeProgress() const {
  std::vector<std::string> parts;
  if (const unsigned cost = numberSearch ? numberSearch->searchedCost : 0)
    parts.push_back("arithmetic of up to about " + plural(cost, "operator") + " and operands");
  if (codeSearch)
    parts.push_back(plural(codeSearch->triedCount(), "candidate") + " by running them");
  return llvm::join(parts, ", and ");
}

bool needsCode(search::SearchTools &tools, unsigned hole) {
  const Sketch &sketch = tools.context.sketch;
  return !numbers::updatePattern(sketch, sketch.holes[hole]) && !tools.shapes.hasPlain(hole);
}

size_t firstCandidateCount(search::SearchTools &tools, unsigned hole) {
  const Type *type = tools.context.sketch.holes[hole].result;
  const auto isNumber = [](const Field &field) { return field.type->isNumber(); };
  if (tools.context.options.engine == judge::Engine::Cvc5)
    return 0;
  if (type->isNumber() ||
      (type->kind == Type::Kind::Struct && llvm::all_of(type->fields, isNumber)))
    return tools.code.couldCall(hole) ? callCandidates[0] : 0;
  return firstBuildCandidates;
}

} // namespace yf::fill
