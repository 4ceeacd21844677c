#include "numbers/Model.h"

namespace yf::numbers {
namespace {

/// Each fork costs two runs, and so does no better than running candidates beyond some point.
constexpr size_t maxForks = 200;

const TermPtr &termOf(const Step &step, const Terms &slots) {
  return step.slot ? slots[*step.slot] : step.known;
}

} // namespace

Model::Model(judge::SearchContext &context, const Unknowns &unknowns, judge::Case &subject,
             ModelSettings &settings)
    : subject(subject), context(context), unknowns(unknowns),
      settings(settings), root{subject.isOpaque ? LiftedPath()
                                                : liftPath(context, unknowns, subject, {})},
      runs(context, unknowns, subject, settings.runsLeft) {}

Model::Branch *Model::fork(Branch &from, size_t step, Word value) {
  auto found = from.forks.find({step, value});
  if (found != from.forks.end())
    return found->second.get();
  if (++forkCount > maxForks)
    return nullptr;
  std::vector<Word> decisions;
  for (size_t i = 0; i < step; ++i)
    if (const std::optional<Word> &decision = from.path.steps[i].decision)
      decisions.push_back(*decision);
  decisions.push_back(value);
  auto branch = std::make_unique<Branch>(Branch{liftPath(context, unknowns, subject, decisions)});
  const std::vector<Step> &steps = branch->path.steps;
  if (steps.size() <= step || steps[step].decision != value)
    branch = nullptr;
  return (from.forks[{step, value}] = std::move(branch)).get();
}

SlotSet Model::nullSlots(const Terms &slots) const {
  SlotSet open(slots.size());
  for (unsigned slot = 0; slot < slots.size(); ++slot)
    open[slot] = !slots[slot] && subject.holes.count(unknowns.holeOfSlot[slot]);
  return open;
}

bool Model::loadInputs(const LiftedPath &path, const Step &step) {
  inputs.resize(step.inputs.size());
  bool areKnown = true;
  for (size_t i = 0; i < inputs.size(); ++i) {
    const Source &source = step.inputs[i];
    inputs[i] = source.constant;
    if (source.step) {
      const State &state = states[*source.step];
      areKnown &= state.origin == State::Origin::None;
      inputs[i] = convert(state.value, path.steps[*source.step].type, source.type).value_or(0);
    }
  }
  return areKnown;
}

/// Computes a step's state. False for undefined behaviour.
bool Model::perform(const LiftedPath &path, size_t index, const Terms &slots) {
  const Step &step = path.steps[index];
  const TermPtr &term = termOf(step, slots);
  bool areInputsKnown = loadInputs(path, step);
  State &state = states[index];
  state.origin = State::Origin::None;
  if (!term || !areInputsKnown) {
    state.slots = SlotSet(slots.size());
    auto absorb = [&](const Source &source) {
      if (!isOpen(source))
        return;
      const State &other = states[*source.step];
      state.origin = state.origin == State::Origin::None ? other.origin : State::Origin::Many;

      state.slots |= other.slots;
    };
    if (term) {
      forEachPart(*term, [&](const Term &part) {
        if (part.isInput())
          absorb(step.inputs[part.index]);
      });
    } else {
      llvm::for_each(step.inputs, absorb);
      state.origin = areInputsKnown ? State::Origin::One : State::Origin::Many;
      state.slots.set(*step.slot);
    }
    if (state.origin != State::Origin::None)
      return true;
  }
  std::optional<Word> value = evaluateNumber(*term, inputs.data());
  state.value = value.value_or(0);
  return value.has_value();
}

/// A null slot decides the path: finds the decisions after which the example can still be met.
bool Model::decideOpenly(const LiftedPath &path, size_t index, const Terms &slots, Need &need) {
  loadInputs(path, path.steps[index]);
  const Type *type = path.steps[index].type;
  need.point = {inputs, {HUGE_VALL, -HUGE_VALL}};
  std::vector<Word> domain = domainOf(type);
  Needs later;
  for (Word value : domain)
    if (walk(slots, Forced{index, value}, later)) {
      need.point.allowed.push_back(value);
      need.point.target = {std::min(need.point.target.low, numberOf(value, type)),
                           std::max(need.point.target.high, numberOf(value, type))};
    }
  if (need.point.allowed.size() < domain.size())
    need.slot = path.steps[index].slot;
  return !need.point.allowed.empty();
}

bool Model::examine(const Terms &slots, Needs &needs) {
  return isTrusted() ? walk(slots, std::nullopt, needs) : examineByRuns(slots, needs);
}

bool Model::walk(const Terms &slots, const std::optional<Forced> &forced, Needs &needs) {
  Branch *branch = &root;
  // Past a decision that waits for a slot, the path is only assumed.
  std::optional<State> assumed;
  for (size_t i = 0; i < branch->path.steps.size(); ++i) {
    const LiftedPath &path = branch->path;
    const Step &step = path.steps[i];
    states.resize(std::max(states.size(), path.steps.size()));
    if (forced && forced->step == i)
      states[i] = {forced->value};
    else if (!perform(path, i, slots))
      return assumed.has_value();
    if (!step.decision)
      continue;
    if (states[i].origin == State::Origin::None) {
      if (states[i].value != *step.decision && !(branch = fork(*branch, i, states[i].value)))
        return forced || assumed || examineByRuns(slots, needs);
    } else if (!assumed) {
      Need need{nullSlots(slots), 2};
      bool isOwnCall = step.slot && !slots[*step.slot] && states[i].origin == State::Origin::One;
      if (forced || (isOwnCall && !decideOpenly(path, i, slots, need)))
        return forced.has_value();
      needs.push_back(std::move(need));
      if (isOwnCall)
        return true;
      assumed = states[i];
    }
  }
  lastPath = &branch->path;
  if (branch->path.end == LiftedPath::End::Opaque)
    return forced || assumed || examineByRuns(slots, needs);
  return (branch->path.end == LiftedPath::End::Checked &&
          check(branch->path, slots, assumed, needs)) ||
         assumed;
}

bool Model::check(const LiftedPath &path, const Terms &slots, const std::optional<State> &assumed,
                  Needs &needs) {
  for (const Check &wanted : path.checks) {
    const State &state = states[wanted.step];
    const Target &target = settings.allowsSlack ? wanted.loose : wanted.tight;
    if (state.origin == State::Origin::None) {
      if (!target.contains(numberOf(state.value, path.steps[wanted.step].type)))
        return false;
      continue;
    }
    Need need{state.slots, target.evidence()};
    if (state.origin == State::Origin::One && !invert(path, wanted.step, target, slots, need))
      return false;
    need.point.isGuess = assumed.has_value();
    needs.push_back(std::move(need));
  }
  return true;
}

/// Follows a target back to the one call that it depends on. False if no result will do.
bool Model::invert(const LiftedPath &path, unsigned index, Target target, const Terms &slots,
                   Need &need) {
  while (termOf(path.steps[index], slots)) {
    const Step &step = path.steps[index];
    loadInputs(path, step);
    auto readsOpen = [&](const TermPtr &operand) {
      return anyPart(*operand, [&](const Term &part) {
        return part.isInput() && isOpen(step.inputs[part.index]);
      });
    };
    const Term *term = termOf(step, slots).get();
    while (term->kind != Term::Kind::Input) {
      const Terms &operands = term->operands;
      auto side = unsigned(llvm::find_if(operands, readsOpen) - operands.begin());
      std::optional<Target> inner = Target{};
      std::optional<Word> other =
          evaluateNumber(*operands[side ? 0 : operands.size() - 1], inputs.data());
      if (operands.size() == 1)
        inner = invertUnary(*term, target);
      else if (term->kind == Term::Kind::Operation && operands.size() == 2 && other)
        inner = invertBinary(term->op, *operands[0]->type, side,
                             numberOf(*other, operands[1 - side]->type), target);
      else if (operands.size() == 3 && side > 0 && other == Word(side == 1))
        inner = target;
      if (!inner)
        return !term->type->isSigned; // An unsigned product may get there by wrapping around.
      if (inner->isAny())
        return true;
      target = *inner;
      term = operands[side].get();
    }
    const Source &source = step.inputs[term->index];
    index = *source.step;
    if (path.steps[index].type != source.type) {
      TermPtr conversion = makeCast(source.type, makeInput(path.steps[index].type, 0));
      target = invertUnary(*conversion, target).value_or(Target{});
    }
  }
  loadInputs(path, path.steps[index]);
  if (!target.isAny()) {
    need.slot = path.steps[index].slot;
    need.point = {inputs, target};
  }
  return true;
}

bool Model::examineByRuns(const Terms &slots, Needs &needs) {
  lastPath = nullptr;
  SlotSet open = nullSlots(slots);
  if (open.none())
    return runs.passes(slots);
  constexpr double typicalEvidence = 6;
  needs.push_back({open, typicalEvidence});
  if (settings.guessesValues)
    for (const auto &[slot, point] : runs.guesses(slots))
      needs.push_back({open, 0, slot, point});
  return true;
}

std::optional<long double> Model::error(const Terms &slots) {
  Needs needs;
  lastPath = nullptr;
  if (!isLifted())
    return std::nullopt;
  walk(slots, std::nullopt, needs);
  if (!lastPath || lastPath->checks.empty() || !needs.empty())
    return std::nullopt;
  const Check &check = *std::max_element(
      lastPath->checks.begin(), lastPath->checks.end(),
      [](const Check &a, const Check &b) { return a.loose.evidence() < b.loose.evidence(); });
  long double value = numberOf(states[check.step].value, lastPath->steps[check.step].type);
  return value - check.tight.middle();
}

std::optional<Needs> examine(const Models &models, const Terms &slots) {
  Needs needs;
  for (Model *model : models)
    if (!model->examine(slots, needs))
      return std::nullopt;
  return needs;
}

bool areLifted(const Models &models) {
  return llvm::all_of(models, [](const Model *model) { return model->isLifted(); });
}

Points pointsFor(unsigned slot, const Needs &needs, bool withGuesses) {
  Points points;
  for (const Need &need : needs) {
    if (need.slot != slot || (need.point.isGuess && !withGuesses))
      continue;
    auto twin = llvm::find_if(
        points, [&](const Point &point) { return point.inputs == need.point.inputs; });
    std::optional<Target> both =
        twin == points.end() ? std::nullopt : intersect(twin->target, need.point.target);
    if (both)
      twin->target = *both;
    else
      points.push_back(need.point);
  }
  return points;
}

Evidence evidenceFor(unsigned slot, const Needs &needs) {
  Evidence evidence;
  for (const Need &need : needs)
    if (need.slots[slot] && need.evidence > 0) {
      evidence.bits += need.evidence;
      ++evidence.observations;
    }
  return evidence;
}

} // namespace yf::numbers
