// An example's lifted program as one formula, for the solver.
#include "numbers/Model.h"

namespace yf::numbers {
namespace {

TermPtr isWithin(const TermPtr &value, const Target &target) {
  auto bound = [&](Op op, long double limit) {
    return makeOperation(op, {value, makeNumber(value->type, limit)});
  };
  if (!target.isFinite())
    return makeNumber(boolType(), 1);
  if (target.low == target.high)
    return bound(Op::Equal, target.low);
  // The solver's reals are exact, and an answer of its on the edge may be rounded over it.
  constexpr long double marginShare = 1e-4L;
  const long double margin = value->type->isReal() ? marginShare * (target.high - target.low) : 0;
  return makeOperation(Op::And, {bound(Op::GreaterEqual, target.low + margin),
                                 bound(Op::LessEqual, target.high - margin)});
}

TermPtr both(Op op, const TermPtr &left, const TermPtr &right) {
  return left ? makeOperation(op, {left, right}) : right;
}

TermPtr valueOf(const Step &step, const Terms &values, const Unknowns &unknowns) {
  Terms operands;
  for (const Source &source : step.inputs)
    operands.push_back(source.step   ? makeConversion(source.type, values[*source.step])
                       : source.type ? makeConstant(source.type, {source.constant})
                                     : makeNumber(intType(), 0));
  if (!step.slot)
    return substitute(step.known, Term::Kind::Input, operands);
  const std::vector<analysis::HoleInput> &inputs = unknowns.slots[*step.slot]->hole.inputs;
  for (size_t i = 0; i < operands.size(); ++i)
    if (inputs[i].type->isNumber())
      operands[i] = makeConversion(inputs[i].type, operands[i]);
  return makeUnknown(step.type, *step.slot, operands);
}

} // namespace

TermPtr Model::constraintFrom(Branch &branch, size_t first, Terms values, size_t &pathsLeft) {
  const LiftedPath &path = branch.path;
  for (size_t i = first; i < path.steps.size(); ++i) {
    const Step &step = path.steps[i];
    TermPtr value = values.emplace_back(valueOf(step, values, unknowns));
    if (!step.decision)
      continue;
    TermPtr cases;
    for (Word choice : domainOf(step.type)) {
      Branch *next = choice == *step.decision ? &branch
                     : pathsLeft              ? fork(branch, i, choice)
                                              : nullptr;
      pathsLeft -= next && next != &branch;
      TermPtr rest = next ? constraintFrom(*next, i + 1, values, pathsLeft) : nullptr;
      if (!rest)
        return nullptr;
      if (rest->kind == Term::Kind::Constant && !rest->value.word)
        continue;
      TermPtr isTaken = makeOperation(Op::Equal, {value, makeConstant(step.type, {choice})});
      cases = both(Op::Or, cases,
                   rest->kind == Term::Kind::Constant ? isTaken : both(Op::And, isTaken, rest));
    }
    return cases ? cases : makeNumber(boolType(), 0);
  }
  if (path.end != LiftedPath::End::Checked)
    return path.end == LiftedPath::End::Failed ? makeNumber(boolType(), 0) : nullptr;
  TermPtr all;
  for (const Check &wanted : path.checks)
    all = both(Op::And, all, isWithin(values[wanted.step], wanted.loose));
  return all ? all : makeNumber(boolType(), 1);
}

TermPtr Model::constraint() {
  size_t pathsLeft = 64;
  return isTrusted() ? constraintFrom(root, 0, {}, pathsLeft) : nullptr;
}

TermPtr meets(const Unknowns &unknowns, unsigned slot, const Point &point) {
  Step call{slot, nullptr, unknowns.slots[slot]->type()};
  for (const analysis::HoleInput &input : unknowns.slots[slot]->hole.inputs)
    call.inputs.push_back({std::nullopt, point.inputs[call.inputs.size()],
                           input.type->isNumber() ? input.type : nullptr});
  TermPtr value = valueOf(call, {}, unknowns);
  TermPtr cases;
  for (Word allowed : point.allowed)
    cases =
        both(Op::Or, cases, makeOperation(Op::Equal, {value, makeConstant(call.type, {allowed})}));
  return cases ? cases : isWithin(value, point.target);
}

} // namespace yf::numbers
