#include "fill/Engines.h"

#include "numbers/Cost.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::fill {
namespace {

/// The candidates that the search for code has tried by the end of each stage. A hole that
/// arithmetic could fill gets fewer.
constexpr std::array<size_t, 3> codeCandidates = {150, 1200, 4000};
constexpr std::array<size_t, 4> callCandidates = {24, 200, 800, 1600};
constexpr size_t steeringCases = 8;

/// Runs are dear, so a thawed hole that has done without calls is given them only late.
bool mayCall(GroupState &state, unsigned stage) {
  const judge::HoleSet &holes = state.group.holes;
  const bool isThaw = llvm::any_of(holes, [&](unsigned hole) {
    return state.earlier[hole] && !hasEffects(*state.earlier[hole]);
  });
  return (!isThaw || (stage > 0 && holes.size() == 1)) &&
         llvm::any_of(holes, [&](unsigned hole) { return state.tools.code.couldCall(hole); });
}

/// The terms that the examples bear out, if they are new and leave some example with only
/// arithmetic to find. The numeric search then has its turn.
std::optional<judge::Finding> findPartly(GroupState &state) {
  const Completion terms = state.code->supportedTerms();
  const auto isNew = [&](unsigned hole) { return terms[hole] && !state.earlier[hole]; };
  const auto lacksOnlyNumbers = [&](const judge::Case *subject) {
    return !subject->isReady(terms, {}) && llvm::none_of(subject->holes, [&](unsigned hole) {
      return !terms[hole] && (needsCode(state.tools, hole) || state.tools.code.couldCall(hole));
    });
  };
  if (llvm::any_of(state.group.holes, isNew) && llvm::any_of(state.group.cases, lacksOnlyNumbers))
    return judge::Finding{terms};
  return std::nullopt;
}

std::optional<judge::Finding> searchCode(GroupState &state, size_t candidates) {
  if (!state.code)
    state.code = std::make_unique<search::Search>(state.tools, state.group.holes, state.group.cases,
                                                  state.allCases, state.earlier);
  std::optional<judge::Finding> finding = state.code->run(candidates);
  if (finding || !state.code->closest.failure)
    return finding;
  state.group.activate(state.code->closest.failure);
  return state.numeric ? std::nullopt : findPartly(state);
}

class ArithmeticEngine : public GroupEngine {
public:
  explicit ArithmeticEngine(GroupState &state) : state(state) {}

  std::optional<judge::Finding> attempt(unsigned stage) override {
    std::optional<judge::Finding> answer = state.numeric->enumerate(numbers::stageEfforts[stage]);
    if (!answer || !mayCall(state, stage))
      return answer;
    const judge::HoleSet &holes = state.group.holes;
    // Long arithmetic, or a function of libm, may only be mimicking a function of the user's.
    const bool mayMimic = !llvm::all_of(holes, [&](unsigned hole) {
      return numbers::isModest(*answer->terms[hole]) && !callsLibm(*answer->terms[hole]);
    });
    // A constant may only be what a lookup gives for these examples.
    const unsigned first = *holes.begin();
    const bool mayBeLookup = holes.size() == 1 && ignoresObject(first, *answer->terms[first]);
    const bool hasRequest = holes.size() == 1 && ignoresRequest(first, *answer->terms[first]);
    std::optional<judge::Finding> call =
        mayMimic || mayBeLookup || hasRequest ? searchCode(state, callCandidates[0]) : std::nullopt;
    if (call && hasRequest && search::usesRequested(*run::treeOf(call->terms[first])))
      return call;
    if (!mayMimic && !mayBeLookup)
      return answer;
    if (call &&
        llvm::none_of(holes, [&](unsigned hole) { return hasArithmetic(call->terms[hole]); }) &&
        (mayMimic || !search::findUnusedArgument(state.tools.code.spaceOf(first)->site,
                                                 *run::treeOf(call->terms[first]))))
      return call;
    return answer;
  }

  std::string describeProgress() const override {
    const unsigned cost = state.numeric->searchedCost;
    return cost ? "arithmetic of up to about " + plural(cost, "operator") + " and operands" : "";
  }

private:
  /// Whether the term is a constant, although the user has listed a string or another pointer.
  bool ignoresObject(unsigned index, const Term &term) const {
    const Sketch &sketch = state.tools.context.sketch;
    const Hole &hole = sketch.holes[index];
    return stripConversions(term).kind == Term::Kind::Constant && !hole.dsl &&
           !sketch.grammar.holes[hole.uses[0]].arguments.empty() &&
           llvm::any_of(hole.parameters, [](const analysis::Parameter &parameter) {
             return parameter.role == analysis::Parameter::Role::Argument &&
                    parameter.type->isPointer();
           });
  }

  /// Whether --use names something, and the arithmetic has none of it.
  bool ignoresRequest(unsigned index, const Term &term) const {
    const Sketch &sketch = state.tools.context.sketch;
    const Hole &hole = sketch.holes[index];
    bool uses = sketch.requested.empty();
    forEachPart(term, [&](const Term &part) {
      const std::string name = part.math ? part.math->name
                               : part.kind == Term::Kind::Input
                                   ? hole.parameters[hole.inputs[part.index].parameter].name
                                   : part.name;
      uses |= llvm::is_contained(sketch.requested, name);
    });
    return !uses;
  }

  static bool callsLibm(const Term &term) {
    bool calls = false;
    forEachPart(term, [&](const Term &part) { calls |= part.math != nullptr; });
    return calls;
  }

  static bool hasArithmetic(const TermPtr &term) {
    const TreePtr tree = run::treeOf(term);
    return !tree || countParts(*tree, Template::Kind::Operator) +
                            countParts(*tree, Template::Kind::Computed) >
                        0;
  }

  GroupState &state;
};

/// Whether the argument is a "$1", which nothing reads once its rule is reduced.
bool isSpent(const Sketch &sketch, const Hole &hole, unsigned argument) {
  const HoleUse &use = sketch.grammar.holes[hole.uses[0]];
  return hole.parameters[argument].role == analysis::Parameter::Role::Argument &&
         (use.arguments.empty() ||
          llvm::any_of(sketch.grammar.actions[use.action].references, [&](const Reference &each) {
            return each.position && each.range == use.arguments[argument];
          }));
}

/// Assigns a blank to each number that is listed, or named by --use, and is not a "$n".
TermPtr updatePattern(const Sketch &sketch, const Hole &hole) {
  Terms assignments;
  for (unsigned i = 0; i < hole.parameters.size() && !hole.dsl; ++i) {
    const TermPtr target = makeInput(hole.inputs[i].type, i);
    if (hole.inputs[i].isAssignable && target->type->isNumber() &&
        hole.parameters[i].role != analysis::Parameter::Role::Result && !isSpent(sketch, hole, i))
      assignments.push_back(
          makeAssign(target, makeBlank(target->type, unsigned(assignments.size()))));
  }
  return assignments.empty() ? nullptr : makeSequence(assignments);
}

/// Statement holes that are handed variables are likely to update them.
class UpdateEngine : public GroupEngine {
public:
  explicit UpdateEngine(GroupState &state) : state(state) {}

  std::optional<judge::Finding> attempt(unsigned stage) override {
    if (!search && !prepare())
      return std::nullopt;
    std::optional<judge::Finding> finding =
        search->enumerate(numbers::stageEfforts[std::min(stage, 2U)]);
    search::SearchTools &tools = state.tools;
    if (!finding && stage > 1 && tools.context.options.engine == judge::Engine::Auto &&
        search->isLifted())
      finding = search->solve(tools.solver, stage - 2, tools.solverProblem);
    if (finding)
      for (const unsigned hole : state.group.holes)
        finding->terms[hole] = withoutIdleAssignments(finding->terms[hole]);
    return finding;
  }

private:
  static TermPtr withoutIdleAssignments(const TermPtr &term) {
    if (term->kind != Term::Kind::Sequence)
      return term;
    Terms statements = term->operands;
    llvm::erase_if(statements, [](const TermPtr &assignment) {
      return sameTerm(*assignment->operands[0], stripConversions(*assignment->operands[1]));
    });
    return makeSequence(statements);
  }

  bool prepare() {
    search::SearchTools &tools = state.tools;
    judge::Group &group = state.group;
    numbers::Unknowns unknowns{group.frozen};
    for (const unsigned hole : group.holes) {
      const TermPtr pattern = updatePattern(tools.context.sketch, tools.context.sketch.holes[hole]);
      const std::optional<numbers::Shape> shape =
          pattern ? tools.shapes.around(hole, pattern, group.cases)
                  : search::numericShape(tools, hole, group.cases);
      if (!shape)
        return false;
      unknowns.add(hole, *shape);
    }
    search = std::make_unique<numbers::ShapeSearch>(tools.context, group, std::move(unknowns));
    for (judge::Case *subject :
         llvm::ArrayRef<judge::Case *>(group.cases).take_front(steeringCases))
      group.activate(subject);
    return true;
  }

  GroupState &state;
  std::unique_ptr<numbers::ShapeSearch> search;
};

class CodeEngine : public GroupEngine {
public:
  explicit CodeEngine(GroupState &state) : state(state) {}

  std::optional<judge::Finding> attempt(unsigned stage) override {
    if (state.numeric && !mayCall(state, stage))
      return std::nullopt;
    const judge::SearchContext &context = state.tools.context;
    const size_t usual = state.numeric ? callCandidates[stage]
                         : stage < codeCandidates.size()
                             ? codeCandidates[stage]
                             : search::mostCandidatesFor(context.sketch.grammar);
    return searchCode(state, std::min(usual, context.options.mostCandidates.value_or(usual)));
  }

  std::string describeProgress() const override {
    return state.code ? plural(state.code->triedCount(), "candidate") + " by running them" : "";
  }

private:
  GroupState &state;
};

class SolverEngine : public GroupEngine {
public:
  explicit SolverEngine(GroupState &state) : state(state), tools(state.tools) {}

  std::optional<judge::Finding> attempt(unsigned stage) override {
    if (tools.context.options.engine == judge::Engine::Cvc5) {
      if (!state.numeric)
        tools.solverProblem = {smt::SolverAnswer::Status::Unsupported, {}, "it finds only numbers"};
      return state.numeric ? state.numeric->solve(tools.solver, stage, tools.solverProblem)
                           : std::nullopt;
    }
    // Starting the solver costs more than most holes do.
    if (stage == 0 || !state.numeric->isLifted())
      return std::nullopt;
    return state.numeric->solve(tools.solver, stage - 1, tools.solverProblem);
  }

private:
  GroupState &state;
  search::SearchTools &tools;
};

} // namespace

std::vector<std::unique_ptr<GroupEngine>> makeEngines(GroupState &state) {
  const judge::Engine wanted = state.tools.context.options.engine;
  std::vector<std::unique_ptr<GroupEngine>> engines;
  if (wanted != judge::Engine::Cvc5) {
    if (state.numeric)
      engines.push_back(std::make_unique<ArithmeticEngine>(state));
    else
      engines.push_back(std::make_unique<UpdateEngine>(state));
    engines.push_back(std::make_unique<CodeEngine>(state));
  }
  if (wanted == judge::Engine::Cvc5 || (wanted == judge::Engine::Auto && state.numeric))
    engines.push_back(std::make_unique<SolverEngine>(state));
  return engines;
}

bool needsCode(search::SearchTools &tools, unsigned hole) {
  const Sketch &sketch = tools.context.sketch;
  return !updatePattern(sketch, sketch.holes[hole]) && !tools.shapes.hasPlain(hole);
}

size_t firstCandidateCount(search::SearchTools &tools, unsigned hole) {
  const Type *type = tools.context.sketch.holes[hole].result;
  const auto isNumber = [](const Field &field) { return field.type->isNumber(); };
  if (tools.context.options.engine == judge::Engine::Cvc5)
    return 0;
  if (type->isNumber() ||
      (type->kind == Type::Kind::Struct && llvm::all_of(type->fields, isNumber)))
    return tools.code.couldCall(hole) ? callCandidates[0] : 0;
  return codeCandidates[0] * 2 / 3;
}

} // namespace yf::fill
