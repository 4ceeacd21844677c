#include "search/Habits.h"

#include <algorithm>

namespace yf {
namespace {

constexpr unsigned nearbyWeight = 4;

Habit::Kind kindOf(const Term &term) {
  if (term.kind == Term::Kind::Constant)
    return isNull(term) ? Habit::Kind::Null : Habit::Kind::Constant;
  return term.kind == Term::Kind::Input ? Habit::Kind::Input : Habit::Kind::Computed;
}

Habit::Kind kindOf(const Syntax &node, const Type *parameter) {
  using Kind = Syntax::Kind;
  if (node.kind == Kind::Constant && node.constant)
    return parameter->isPointer() && !node.constant->value.isLiteral ? Habit::Kind::Null
                                                                     : kindOf(*node.constant);
  if ((node.kind == Kind::Cast || node.kind == Kind::Parentheses) && node.children.size() == 1)
    return kindOf(node.children[0], parameter);
  bool isRead =
      node.kind == Kind::Reference || node.kind == Kind::Variable || node.kind == Kind::Member;
  return isRead ? Habit::Kind::Input : Habit::Kind::Computed;
}

} // namespace

unsigned Habit::surprise(Kind kind) const {
  if (total == 0)
    return kind == Kind::Null || kind == Kind::Computed ? 1 : 0;
  auto found = weights.find(kind);
  unsigned weight = found == weights.end() ? 0 : found->second;
  return 3 * weight >= total ? 0 : weight > 0 || total <= nearbyWeight ? 1 : 2;
}

bool Habit::takesSymbols() const {
  return surprise(Kind::Input) > 0 &&
         std::any_of(constants.begin(), constants.end(),
                     [](auto &use) { return !use.first->name.empty(); });
}

Habits::Habits(const Sketch &sketch, const Completion &filled, const Hints &hints) : hints(hints) {
  const Grammar &grammar = sketch.grammar;
  auto weigh = [&](const Function &function, int action) {
    bool isNearby = hints.heads.count(grammar.rules[grammar.actions[action].hostRule].lhs);
    mostNearbyCalls = std::max(mostNearbyCalls, nearbyCalls[function.id] += isNearby);
    return isNearby ? nearbyWeight : 1;
  };
  for (size_t action = 0; action < sketch.actions.size(); ++action)
    forEachNode(sketch.actions[action], [&](const Syntax &node) {
      if (node.kind != Syntax::Kind::Call || !node.function)
        return;
      unsigned weight = weigh(*node.function, int(action));
      const std::vector<const Type *> &types = node.function->parameters;
      for (size_t i = 0; i < std::min(types.size(), node.children.size()); ++i)
        add(*node.function, i, kindOf(node.children[i], types[i]), node.children[i].constant,
            weight);
    });
  for (size_t hole = 0; hole < filled.size(); ++hole)
    if (filled[hole])
      forEachPart(*filled[hole], [&](const Term &part) {
        if (part.kind != Term::Kind::Call)
          return;
        unsigned weight = weigh(*part.function, grammar.holes[sketch.holes[hole].uses[0]].action);
        for (size_t i = 0; i < part.operands.size(); ++i) {
          const Term &argument = stripConversions(*part.operands[i]);
          add(*part.function, i, kindOf(argument), std::make_shared<Term>(argument), weight);
        }
      });
}

void Habits::add(const Function &function, size_t parameter, Habit::Kind kind,
                 const TermPtr &constant, unsigned weight) {
  Habit &habit = habits[{function.id, parameter}];
  habit.weights[kind] += weight;
  habit.total += weight;
  if (kind != Habit::Kind::Constant || !constant)
    return;
  auto same = std::find_if(habit.constants.begin(), habit.constants.end(),
                           [&](const auto &use) { return use.first->value == constant->value; });
  if (same == habit.constants.end())
    habit.constants.emplace_back(constant, weight);
  else
    same->second += weight;
}

const Habit &Habits::of(const Function &function, size_t parameter) const {
  auto found = habits.find({function.id, parameter});
  return found == habits.end() ? none : found->second;
}

unsigned Habits::cost(const Function &function) const {
  auto found = nearbyCalls.find(function.id);
  unsigned calls = found == nearbyCalls.end() ? 0 : found->second;
  if (function.isRequested || resembles(function.name, hints.words) ||
      (calls > 0 && 3 * calls >= mostNearbyCalls))
    return 1;
  return calls > 0 || mostNearbyCalls == 0 ? 2 : 4;
}

} // namespace yf
