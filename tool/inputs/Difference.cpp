#include "inputs/Difference.h"

#include "code/Evaluate.h"
#include "support/Random.h"

namespace yf::inputs {
namespace {

/// Most rivals part on nearly any arguments, and then no solver need be started.
constexpr unsigned probes = 48;
constexpr int largestProbe = 40;
constexpr int largestPlainArgument = 1'000'000;

bool isOverIntegers(const Term &term) {
  return isArithmetic(term) &&
         !anyPart(term, [](const Term &part) { return !part.type->isIntegral(); });
}

/// Extends a truth value that holds where some numeric parts differ. False if other parts do.
bool addInequalities(const TermPtr &left, const TermPtr &right, TermPtr &differs) {
  if (sameTerm(*left, *right))
    return true;
  if (isOverIntegers(*left) && isOverIntegers(*right)) {
    TermPtr own = makeOperation(Op::NotEqual, {left, right});
    differs = differs ? makeOperation(Op::Or, {differs, own}) : own;
    return true;
  }
  if (left->operands.empty() || left->operands.size() != right->operands.size() ||
      isArithmetic(*left))
    return false;
  Term twin = *right;
  twin.operands = left->operands;
  for (size_t i = 0; i < left->operands.size(); ++i)
    if (!addInequalities(left->operands[i], right->operands[i], differs))
      return false;
  return sameTerm(*left, twin);
}

std::optional<std::vector<Word>> probe(const Term &differs,
                                       const std::vector<const Type *> &types) {
  Random random(1);
  for (unsigned round = 0; round < 2 * probes; ++round) {
    const int reach = round % 2 ? largestProbe : 3;
    std::vector<Word> words;
    words.reserve(types.size());
    for (const Type *type : types)
      words.push_back(makeNumber(type, type->enumerators.empty()
                                           ? random.between(round < probes ? 0 : -reach, reach)
                                           : random.pick(type->enumerators).value)
                          ->value.word);
    if (evaluateNumber(differs, words.data()).value_or(0))
      return words;
  }
  return std::nullopt;
}

smt::Problem withPlainArguments(smt::Problem problem) {
  for (unsigned index = 0; index < problem.variables.size(); ++index)
    for (auto [op, limit] : {std::pair(Op::GreaterEqual, 0), {Op::LessEqual, largestPlainArgument}})
      problem.constraints.push_back(makeOperation(
          op, {makeInput(problem.variables[index], index), makeNumber(intType(), limit)}));
  return problem;
}

} // namespace

Difference findDifference(smt::Solver &solver, const TermPtr &left, const TermPtr &right) {
  using Status = smt::SolverAnswer::Status;
  TermPtr differs;
  if (!addInequalities(left, right, differs))
    return {};
  if (!differs)
    return {Difference::Verdict::Equal};
  Difference difference{Difference::Verdict::Differs};
  smt::Problem problem{{}, {differs}};
  forEachPart(*differs, [&](const Term &part) {
    if (!part.isInput())
      return;
    problem.variables.resize(std::max<size_t>(problem.variables.size(), part.index + 1), intType());
    problem.variables[part.index] = part.type;
    difference.arguments[part.index] = 0;
  });
  std::optional<std::vector<Word>> words = probe(*differs, problem.variables);
  if (!words) {
    smt::SolverAnswer answer = solver.satisfy(withPlainArguments(problem), 0);
    if (answer.status == Status::Infeasible)
      answer = solver.satisfy(problem, 0);
    if (answer.status != Status::Solved)
      return {answer.status == Status::Infeasible ? Difference::Verdict::Equal
                                                  : Difference::Verdict::Undecided};
    difference.isRare = true;
    words.emplace();
    for (const TermPtr &value : answer.terms)
      words->push_back(value->value.word);
  }
  for (auto &[input, word] : difference.arguments)
    word = (*words)[input];
  return difference;
}

} // namespace yf::inputs
