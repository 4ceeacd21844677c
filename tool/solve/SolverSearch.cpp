#include "solve/SolverSearch.h"

#include "numeric/Contrived.h"

namespace yf {
namespace {

/// How much of a default space the solver is shown. It is quick only on small spaces.
enum class Breadth { Hinted, Arithmetic, Everyday, Whole, AnyConstant };

bool belongs(const Production &production, const Slot &slot, Breadth breadth) {
  const Term &top = stripConversions(*production.pattern);
  if (slot.hole.dsl || breadth >= Breadth::Whole || top.kind == Term::Kind::Input)
    return true;
  if (top.kind == Term::Kind::Constant)
    return production.cost <= 2 && (breadth > Breadth::Hinted || slot.inputs().size() < 2);
  if (top.kind == Term::Kind::Blank || slot.hints.operators.count(top.op))
    return true;
  if (breadth == Breadth::Hinted)
    return false;
  bool isArithmetic = top.op == Op::Negate || (top.op >= Op::Add && top.op <= Op::Remainder);

  return isArithmetic ||
         (!worksOnBits(top.op) && (breadth == Breadth::Everyday || !slot.domain().empty()));
}

UnknownFunction unknownFor(const Slot &slot, Breadth breadth) {
  UnknownFunction unknown{slot.hole.name + slot.field, {}, slot.type(), slot.bank->space};
  for (const HoleInput &input : slot.hole.inputs)
    unknown.parameters.push_back(input.type->isNumber() ? input.type : intType());
  for (Nonterminal &head : unknown.space.nonterminals) {
    head.allowsAnyConstant &= breadth == Breadth::AnyConstant || slot.hole.dsl;
    llvm::erase_if(head.productions, [&](const Production &production) {
      bool isConstant = stripConversions(*production.pattern).kind == Term::Kind::Constant;
      if (breadth == Breadth::AnyConstant && !slot.hole.dsl)
        return (isConstant && head.allowsAnyConstant) ||
               !belongs(production, slot, Breadth::Arithmetic);
      return !belongs(production, slot, breadth);
    });
    // The solver tries productions in their order.
    llvm::stable_sort(head.productions, [&](const Production &a, const Production &b) {
      return std::pair(!a.operands.empty(), !slot.hints.isFollowedBy(*a.pattern)) <
             std::pair(!b.operands.empty(), !slot.hints.isFollowedBy(*b.pattern));
    });
  }
  return unknown;
}

/// The solver returns whatever fits, however long and odd.
bool isPlausible(const Terms &terms, const Unknowns &unknowns, const std::vector<Model *> &models) {
  for (unsigned slot = 0; slot < terms.size(); ++slot) {
    Terms others = terms;
    others[slot] = nullptr;
    std::vector<Need> needs;
    for (Model *model : models)
      model->examine(others, needs);
    Points points;
    double evidence = 0;
    for (const Need &need : needs) {
      evidence += std::max(need.evidence / 2, 2.0);
      if (need.slot)
        points.push_back(need.point);
    }
    if (!unknowns.slots[slot]->hole.dsl &&
        (estimateCost(*terms[slot]) > 7 + evidence ||
         (points.size() == needs.size() && !points.empty() && isContrived(*terms[slot], points))))
      return false;
  }
  return true;
}

} // namespace

SolverAnswer searchWithSolver(Solver &solver, const Unknowns &unknowns,
                              const std::vector<Model *> &models, unsigned stage, bool isAlone) {
  Query query;
  for (Model *model : models)
    if (TermPtr constraint = model->constraint())
      query.constraints.push_back(constraint);
  if (query.constraints.empty())
    return {SolverAnswer::Status::Unsupported, {}, "no example can be lifted to a formula"};
  std::vector<Breadth> breadths{Breadth::AnyConstant};
  if (isAlone)
    breadths = {Breadth::Arithmetic, Breadth::Everyday, Breadth::AnyConstant, Breadth::Whole};
  if (isAlone &&
      llvm::all_of(unknowns.slots, [](auto &slot) { return slot->hints.namesAnOperation(); }))
    breadths.insert(breadths.begin(), Breadth::Hinted);
  SolverAnswer answer;
  for (Breadth breadth : breadths) {
    query.unknowns.clear();
    for (const std::shared_ptr<Slot> &slot : unknowns.slots)
      query.unknowns.push_back(unknownFor(*slot, breadth));
    answer = solver.solve(query, stage);
    if (answer.status == SolverAnswer::Status::Broken)
      break;
    if (answer.status != SolverAnswer::Status::Solved)
      continue;
    for (size_t slot = 0; slot < answer.terms.size(); ++slot)
      answer.terms[slot] = unknowns.slots[slot]->rate(answer.terms[slot], 0).term;
    if (isPlausible(answer.terms, unknowns, models))
      break;
    answer = {};
  }
  return answer;
}

} // namespace yf
