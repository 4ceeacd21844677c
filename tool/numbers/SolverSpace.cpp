#include "numbers/SolverSpace.h"

#include "code/Evaluate.h"

namespace yf::numbers {
namespace {

/// The cost of 0, 1 and 2, of a symbol that the rule suggests, and of the everyday part of libm.
constexpr unsigned everydayCost = 2;

bool isPlainOperator(const Term &pattern) {
  bool isOverBlanks = llvm::all_of(
      pattern.operands, [](const TermPtr &operand) { return operand->kind == Term::Kind::Blank; });
  return isOverBlanks &&
         (pattern.op == Op::Negate ||
          (isFourFunction(pattern.op) && pattern.operands[0]->index != pattern.operands[1]->index));
}

/// Whether it tests or chooses with no detour through other types.
bool isTableRule(const Production &production) {
  const Term &pattern = *production.pattern;
  const auto leavesTable = [](const Term &part) {
    return domainOf(part.type).empty() ||
           (part.kind == Term::Kind::Operation && !isEqualityTest(part.op) &&
            !isShortCircuit(part.op) && part.op != Op::Choose);
  };
  return !anyPart(pattern, leavesTable) &&
         (pattern.type != boolType() || !pattern.operands.empty());
}

bool belongs(const Production &production, const Slot &slot, Breadth breadth) {
  if (slot.hole.dsl || breadth == Breadth::Whole)
    return true;
  const bool isPlain = breadth == Breadth::Plain || breadth == Breadth::WithMath;
  if (isPlain && slot.type()->kind == Type::Kind::Enum)
    return isTableRule(production);
  const Term &top = stripConversions(*production.pattern);
  if (top.isConstant())
    return production.cost <= everydayCost &&
           (breadth == Breadth::Hinted ? slot.inputs().size() < 2
                                       : !isPlain || slot.inputs().empty());
  if (top.kind != Term::Kind::Operation)
    return top.kind != Term::Kind::Math;
  if (isPlain)
    return isPlainOperator(top);
  if (slot.hints.operators.count(top.op) || breadth == Breadth::Hinted)
    return slot.hints.operators.count(top.op);
  return top.op == Op::Negate || isArithmetical(top.op) ||
         (!worksOnBits(top.op) && (breadth == Breadth::Everyday || !slot.domain().empty()));
}

/// Each likely function on each input, and for a second argument also on its neighbours.
Terms mathCalls(const Slot &slot) {
  Terms calls;
  const Terms inputs = slot.inputs();
  Terms seconds = inputs;
  for (const TermPtr &input : inputs)
    for (Op op : {Op::Subtract, Op::Add})
      seconds.push_back(makeOperation(op, {input, makeNumber(input->type, 1)}));
  std::set<const MathFunction *> seen;
  for (const Bank::Rule &rule : slot.bank->rules) {
    const MathFunction *math = stripConversions(*rule.production.pattern).math;
    if (!math || rule.production.cost > everydayCost || !seen.insert(math).second ||
        (math->binary && !slot.hints.math.empty() && !slot.hints.math.count(math)))
      continue;
    for (const TermPtr &input : inputs)
      for (const TermPtr &second : math->binary ? seconds : Terms(1))
        calls.push_back(makeMath(math, second ? Terms{input, second} : Terms{input}));
  }
  return calls;
}

/// A new start, whose terms hold exactly one call.
void addMath(SolverSpace &shown, const Slot &slot, const Points &points) {
  Space &space = shown.unknown.space;
  const unsigned plain = space.start;
  const auto self = space.start = unsigned(space.nonterminals.size());
  Nonterminal around{"around a call", slot.type()};
  std::set<std::vector<Word>> seen;
  for (const TermPtr &call : mathCalls(slot)) {
    std::vector<Word> values;
    for (const Point &point : points)
      values.push_back(evaluateNumber(*call, point.inputs.data()).value_or(fromReal(NAN)));
    if (!llvm::all_of(values, [](Word value) { return std::isfinite(asReal(value)); }) ||
        !seen.insert(values).second)
      continue;
    around.productions.push_back({makeInput(slot.type(), unsigned(shown.parameters.size()))});
    shown.parameters.push_back(makeConversion(slot.type(), call));
  }
  const Terms blanks = {makeBlank(slot.type(), 0), makeBlank(slot.type(), 1)};
  around.productions.push_back({makeOperation(Op::Negate, {blanks[0]}), {self}});
  for (Op op : {Op::Multiply, Op::Add, Op::Subtract, Op::Divide}) {
    around.productions.push_back({makeOperation(op, blanks), {self, plain}});
    if (!isCommutative(op))
      around.productions.push_back({makeOperation(op, blanks), {plain, self}});
  }
  space.nonterminals.push_back(std::move(around));
}

} // namespace

std::vector<Breadth> breadthsFor(const Slot &slot, bool isJoint) {
  if (slot.hole.dsl)
    return {Breadth::Whole};
  // A schema finds any other number.
  if (slot.inputs().empty())
    return {slot.domain().empty() ? Breadth::Hinted : Breadth::Whole};
  if (slot.type()->kind == Type::Kind::Enum)
    return {Breadth::Plain, Breadth::Everyday};
  std::vector<Breadth> breadths;
  if (!slot.hints.operators.empty())
    breadths.push_back(Breadth::Hinted);
  // Where a constant would do for the few examples so far, the inputs are still likelier.
  if (slot.type()->isReal() || (isJoint && slot.domain().empty()))
    breadths.push_back(Breadth::Plain);
  if (slot.type()->isReal() && !mathCalls(slot).empty())
    breadths.insert(slot.hints.math.empty() ? breadths.end() : breadths.begin(), Breadth::WithMath);
  breadths.insert(breadths.end(), {Breadth::Arithmetic, Breadth::Everyday});
  if (!slot.type()->isReal())
    breadths.push_back(Breadth::Whole);
  return breadths;
}

SolverSpace makeSolverSpace(const Slot &slot, Breadth breadth, const Points &points) {
  SolverSpace shown{{slot.hole.name + slot.field, {}, slot.type(), slot.bank->space}};
  for (const analysis::HoleInput &input : slot.hole.inputs)
    shown.parameters.push_back(makeInput(input.type->isNumber() ? input.type : intType(),
                                         unsigned(shown.parameters.size())));
  for (Nonterminal &head : shown.unknown.space.nonterminals) {
    // Outside a DSL, schemas find the constants far sooner.
    head.allowsAnyConstant &= slot.hole.dsl.has_value();
    llvm::erase_if(head.productions, [&](const Production &production) {
      return !belongs(production, slot, breadth);
    });
    // The solver tries productions in their order.
    auto place = [&](const Production &production) {
      return std::tuple(!production.operands.empty(), !slot.hints.isFollowedBy(*production.pattern),
                        production.cost);
    };
    llvm::stable_sort(head.productions, [&](const Production &left, const Production &right) {
      return place(left) < place(right);
    });
  }
  if (breadth == Breadth::WithMath && slot.type()->isReal())
    addMath(shown, slot, points);
  for (const TermPtr &parameter : shown.parameters)
    shown.unknown.parameters.push_back(parameter->type);
  return shown;
}

} // namespace yf::numbers
