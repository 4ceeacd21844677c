#include "numbers/Constraints.h"

#include <unordered_map>

namespace yf::numbers {
namespace {

class CallRewriter {
public:
  explicit CallRewriter(const CallReplacer &replace) : replace(replace) {}

  TermPtr rewrite(const TermPtr &term) {
    if (term->operands.empty() && term->kind != Term::Kind::Unknown)
      return term;
    if (auto found = done.find(term); found != done.end())
      return found->second;
    Terms operands;
    for (const TermPtr &operand : term->operands)
      operands.push_back(rewrite(operand));
    return done[term] = rebuild(*term, operands);
  }

private:
  TermPtr rebuild(const Term &term, const Terms &operands) {
    if (term.kind == Term::Kind::Unknown) {
      // A replacement need not read each argument. One that it cannot have is a blank.
      Terms arguments = operands;
      for (size_t i = 0; i < arguments.size(); ++i)
        arguments[i] = operands[i] ? operands[i] : makeBlank(term.operands[i]->type, 0);
      TermPtr replacement = replace(term.index, arguments);
      return replacement ? fold(makeConversion(term.type, replacement)) : nullptr;
    }
    return llvm::is_contained(operands, nullptr) ? nullptr : fold(withOperands(term, operands));
  }

  TermPtr fold(const TermPtr &term) {
    if (term->operands.empty() || folded.count(term))
      return term->kind == Term::Kind::Blank ? nullptr : term;
    Terms operands;
    for (const TermPtr &operand : term->operands)
      if (!operands.emplace_back(fold(operand)))
        return nullptr;
    TermPtr whole = operands == term->operands ? term : withOperands(*term, operands);
    if (whole->kind != Term::Kind::Unknown &&
        llvm::all_of(operands, [](const TermPtr &operand) { return operand->isConstant(); }))
      if (std::optional<Word> value = evaluateNumber(*whole, nullptr))
        return std::isfinite(numberOf(*value, whole->type)) ? makeConstant(whole->type, {*value})
                                                            : nullptr;
    return whole->kind == Term::Kind::Math ? nullptr : *folded.insert(whole).first;
  }

  const CallReplacer &replace;
  std::unordered_map<TermPtr, TermPtr> done;
  std::unordered_set<TermPtr> folded;
};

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

Terms replaceCalls(const Terms &constraints, const CallReplacer &replace) {
  CallRewriter rewriter(replace);
  Terms rewritten;
  for (const TermPtr &constraint : constraints)
    if (TermPtr term = rewriter.rewrite(constraint))
      rewritten.push_back(term);
  return rewritten;
}

TermPtr differsSomewhere(const Unknowns &unknowns, const Terms &terms,
                         const std::vector<run::RecordedCall> &calls) {
  // The solver's reals are exact, and ours are rounded.
  constexpr long double rounding = 1e-6L;
  TermPtr differs = makeNumber(boolType(), 0);
  std::set<std::pair<unsigned, std::vector<Word>>> seen;
  for (const run::RecordedCall &call : calls) {
    auto placed = unknowns.holes.find(call.hole);
    if (placed == unknowns.holes.end() || !seen.emplace(call.hole, call.words()).second)
      continue;
    for (unsigned i = 0; i < placed->second.slotCount; ++i) {
      const unsigned slot = placed->second.firstSlot + i;
      const Type *type = terms[slot]->type;
      const std::optional<Word> result = evaluateNumber(*terms[slot], call.words().data());
      const long double number = result ? numberOf(*result, type) : NAN;
      if (!std::isfinite(number))
        continue;
      const long double slack = type->isReal() ? rounding * (1 + std::fabs(number)) : 0;
      const Point same{call.words(), {number - slack, number + slack}};
      const TermPtr isOther = makeOperation(Op::Not, {meets(unknowns, slot, same)});
      differs = makeOperation(Op::Or, {differs, isOther});
    }
  }
  return differs;
}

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
      if (rest->isConstant() && !rest->value.word)
        continue;
      TermPtr isTaken = makeOperation(Op::Equal, {value, makeConstant(step.type, {choice})});
      cases = makeChain(Op::Or, cases,
                        rest->isConstant() ? isTaken : makeChain(Op::And, isTaken, rest));
    }
    return cases ? cases : makeNumber(boolType(), 0);
  }
  if (path.end != LiftedPath::End::Checked)
    return path.end == LiftedPath::End::Failed ? makeNumber(boolType(), 0) : nullptr;
  TermPtr all;
  for (const Check &wanted : path.checks)
    all = makeChain(Op::And, all, isWithin(values[wanted.step], wanted.loose));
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
    cases = makeChain(Op::Or, cases,
                      makeOperation(Op::Equal, {value, makeConstant(call.type, {allowed})}));
  return cases ? cases : isWithin(value, point.target);
}

} // namespace yf::numbers
