#include "rewrite/Arguments.h"

#include "code/Template.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rewrite {
namespace {

/// What may happen in the term before a read, or around it.
struct Hazards {
  bool followsCall = false;
  bool followsAssignment = false;
  bool isUncertain = false; ///< It may be skipped, or repeated by a macro.

  void include(const Hazards &other) {
    followsCall |= other.followsCall;
    followsAssignment |= other.followsAssignment;
    isUncertain |= other.isUncertain;
  }
};

struct Reads : Hazards {
  unsigned count = 0;
  bool isIndirect = false;
};

Hazards effectsOf(const Term &term) {
  Hazards effects;
  forEachPart(term, [&](const Term &part) {
    effects.followsCall |= part.kind == Term::Kind::Call;
    effects.followsAssignment |= part.kind == Term::Kind::Assign;
  });
  return effects;
}

void findReads(const Hole &hole, const Tree &tree, Hazards &hazards, std::vector<Reads> &reads) {
  using Kind = Template::Kind;
  if (tree.form->input) {
    Reads &own = reads[hole.inputs[*tree.form->input].parameter];
    own.include(hazards);
    ++own.count;
  }
  const auto calls = [](const Tree &part) {
    return countParts(part, Kind::Call) + countParts(part, Kind::Method) +
               countParts(part, Kind::Other) >
           0;
  };
  const bool branches =
      tree.kind() == Kind::If || tree.kind() == Kind::Logical || tree.form->op == Op::Choose;
  for (const TreePtr &child : tree.children) {
    // The order of a call's arguments is open.
    if (!branches && tree.kind() != Kind::Block)
      hazards.followsCall |= llvm::any_of(
          tree.children, [&](const TreePtr &other) { return other != child && calls(*other); });
    hazards.isUncertain |= tree.form->isMacro;
    findReads(hole, *child, hazards, reads);
    hazards.isUncertain |= branches;
  }
  hazards.followsCall |= calls(tree);
  hazards.followsAssignment |= tree.kind() == Kind::Assignment;
}

void findReads(const Hole &hole, const Term &term, Hazards hazards, std::vector<Reads> &reads) {
  if (term.tree)
    findReads(hole, *term.tree, hazards, reads);
  if (term.kind == Term::Kind::Input) {
    const analysis::HoleInput &input = hole.inputs[term.index];
    Reads &own = reads[input.parameter];
    own.include(hazards);
    ++own.count;
    own.isIndirect |= input.isIndirect;
  }
  const bool branches = term.kind == Term::Kind::Operation &&
                        (term.op == Op::And || term.op == Op::Or || term.op == Op::Choose);
  const bool isOrdered = branches || term.kind == Term::Kind::Sequence;
  for (size_t i = 0; i < term.operands.size(); ++i) {
    Hazards inner = hazards;
    inner.isUncertain |= (branches && i > 0) || (term.function && term.function->isMacro);
    for (size_t other = 0; other < (isOrdered ? i : term.operands.size()); ++other)
      if (other != i)
        inner.include(effectsOf(*term.operands[other]));
    findReads(hole, *term.operands[i], inner, reads);
  }
}

} // namespace

std::vector<Handling> planArguments(const Hole &hole, const Term &term,
                                    const std::vector<ArgumentFacts> &arguments) {
  std::vector<Reads> reads(hole.parameters.size());
  findReads(hole, term, {}, reads);
  const auto effects = llvm::count_if(arguments, [](auto &facts) { return facts.hasEffects; });
  const bool someAssign = llvm::any_of(arguments, [](auto &facts) { return facts.assigns; });
  const auto mayChange = [&](const ArgumentFacts &facts) {
    return facts.readsMemory || (someAssign && !facts.isConstant);
  };
  // Whether the term reads something else that the effect of this argument may change.
  const auto isObserved = [&](size_t argument) {
    for (size_t i = 0; i < reads.size(); ++i)
      if (i != argument && reads[i].count > 0 &&
          (i >= arguments.size() || reads[i].isIndirect || mayChange(arguments[i])))
        return true;
    return false;
  };

  std::vector<Handling> plan;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const ArgumentFacts &facts = arguments[i];
    const Reads &own = reads[i];
    bool isStored = facts.isMoved && own.count > 1;
    if (facts.hasEffects) {
      isStored = effects > 1 || own.count > 1 || own.isUncertain || own.followsCall ||
                 own.followsAssignment || isObserved(i);
    } else if (!hole.parameters[i].isAssignable) {
      const bool precedesEffect = std::any_of(arguments.begin() + ptrdiff_t(i), arguments.end(),
                                              [](auto &later) { return later.hasEffects; });
      isStored |= (precedesEffect && mayChange(facts)) || (own.followsCall && facts.readsMemory) ||
                  (own.followsAssignment && !facts.isConstant);
    }
    if (own.count == 0)
      plan.push_back(facts.hasEffects ? Handling::Discard : Handling::Drop);
    else
      plan.push_back(isStored ? Handling::Temporary : Handling::Inline);
  }
  // What is stored is evaluated first, so an effect to its left must be too.
  for (size_t i = plan.size(), stored = 0; i-- > 0;) {
    if (stored > 0 && plan[i] == Handling::Inline && arguments[i].hasEffects)
      plan[i] = Handling::Temporary;
    stored += plan[i] == Handling::Temporary;
  }
  return plan;
}

} // namespace yf::rewrite
