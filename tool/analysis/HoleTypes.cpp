#include "analysis/HoleTypes.h"

#include "analysis/Expression.h"
#include "analysis/Format.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;

/// The one type that both may become, if any.
const Type *merge(const Type *left, const Type *right) {
  if (left == right)
    return left;
  if (left->isNumber() && right->isNumber())
    return left->isScopedEnum || right->isScopedEnum ? nullptr : commonType(left, right);
  return isAssignable(left, right) ? right : isAssignable(right, left) ? left : nullptr;
}

/// A result that suits both contexts: of two pointers, the one that converts to the other.
const Type *mergeResults(const Type *left, const Type *right) {
  if (left == boolType() && right->isPointer())
    return right;
  if (right == boolType() && left->isPointer())
    return left;
  const Type *wider = merge(left, right);
  return !wider || wider->isNumber() ? wider : wider == left ? right : left;
}

/// What one use says of its hole's result.
struct Claim {
  enum class Strength { None, Default, Arguments, Context, Stated };
  Strength strength = Strength::None;
  const Type *type = nullptr;
};

/// What a context asks of an expression, and what it would like failing anything better.
struct Wish {
  const Type *type = nullptr;
  const Type *hint = nullptr;
};

class HoleTyper {
public:
  explicit HoleTyper(Sketch &sketch) : sketch(sketch), grammar(sketch.grammar) {}

  void run() {
    std::map<int, Syntax> untyped;
    for (const HoleUse &use : grammar.holes)
      untyped.try_emplace(use.action, sketch.actions[use.action]);
    // A hole's type may hang on another's, which may be used in a later action.
    constexpr int maxRounds = 8;
    for (int round = 0; round < maxRounds; ++round) {
      claims.assign(grammar.holes.size(), {});
      for (const auto &[index, action] : untyped)
        settle(sketch.actions[index] = action, {});
      if (!updateResults())
        break;
    }
    if (!conflict.empty())
      throw Failure(Failure::Kind::BadInput, conflict);
    for (Hole &hole : sketch.holes)
      setParameters(hole);
  }

private:
  void settle(Syntax &node, Wish wish) {
    for (size_t i = 0; i < node.children.size(); ++i)
      settle(node.children[i], wishFor(node, i, wish));
    if (node.kind == Kind::Hole)
      claim(node, wish);
    else if (!node.type)
      node.type = derive(node);
    if (!node.expected)
      node.expected = wish.type ? wish.type : node.type;
  }

  Wish wishFor(const Syntax &parent, size_t position, Wish outer) const {
    const Syntax &child = parent.children[position];
    if (child.isConverted)
      return {child.expected};
    const Type *left = parent.children[0].type;
    switch (parent.kind) {
    case Kind::Statement:
      return {child.kind == Kind::Hole ? voidType() : nullptr};
    case Kind::Parentheses:
      return outer;
    case Kind::Conditional:
      return {outer.type, parent.children[3 - position].type};
    case Kind::Assignment:
      if (position == 0 || !left)
        return {};
      return {left->isPointer() ? intType() : left};
    case Kind::Binary: {
      const Type *other = parent.children[1 - position].type;
      const bool isOffset =
          other && other->isPointer() && (parent.text == "+" || parent.text == "-");
      return {nullptr, isOffset || parent.text == "," ? nullptr : other};
    }
    case Kind::Unary:
      return {nullptr, outer.type && outer.type != boolType() ? outer.type : outer.hint};
    case Kind::Cast:
      return {nullptr, parent.type};
    case Kind::Call:
      return {askedByFormat(parent, position)};
    default:
      return {};
    }
  }

  const Type *askedByFormat(const Syntax &call, size_t position) const {
    for (size_t i = 0; i < position; ++i) {
      const Syntax *format = &call.children[i];
      // As in _("%d").
      while (format->children.size() == 1)
        format = &format->children[0];
      const bool isLastFixed = !call.children[i + 1].isConverted;
      if (!format->constant || !format->constant->value.isLiteral || !isLastFixed)
        continue;
      const auto types = formatArguments(format->constant->value.bytes, sketch.literalType);
      return position - i - 1 < types.size() ? types[position - i - 1] : nullptr;
    }
    return nullptr;
  }

  void claim(Syntax &node, Wish wish) {
    const HoleUse &use = grammar.holes[node.index];
    std::vector<const Type *> &arguments = sketch.argumentTypes[node.index];
    if (use.implicitArguments.empty()) {
      arguments.clear();
      for (const Syntax &argument : node.children)
        arguments.push_back(argument.type);
    }
    Claim &own = claims[node.index];
    if (node.type) {
      own = {Claim::Strength::Stated, node.type};
      // It may have picked one of several overloads.
      node.isConverted = node.isConverted && !sketch.isCxx;
    } else if (wish.type) {
      own = {Claim::Strength::Context, wish.type};
    } else if (!llvm::is_contained(arguments, nullptr)) {
      own = claimByArguments(arguments, wish.hint);
    }
    const Type *agreed = sketch.holes[sketch.holeOfUse[node.index]].result;
    node.type = agreed ? agreed : own.type;
  }

  static Claim claimByArguments(const std::vector<const Type *> &arguments, const Type *hint) {
    if (hint && (hint->kind == Type::Kind::Object || hint == voidType()))
      hint = nullptr;
    const Type *common = arguments.empty() ? nullptr : arguments[0];
    for (const Type *argument : arguments)
      common = common ? merge(common, argument) : nullptr;
    // A struct cannot be the operand of a number.
    if (common && (!hint || !hint->isNumber() || common->isNumber() || common->isPointer()))
      return {Claim::Strength::Arguments, common};
    if (hint)
      return {Claim::Strength::Arguments, hint};
    return arguments.empty() ? Claim{Claim::Strength::Default, intType()} : Claim{};
  }

  /// The type of an operation on holes, where C's rules for numbers give it.
  const Type *derive(Syntax &node) const {
    if (node.children.empty() ||
        llvm::any_of(node.children, [](auto &child) { return !child.type; }))
      return nullptr;
    const Type *first = node.children[0].type, *last = node.children.back().type;
    if (node.kind == Kind::Parentheses || node.text == ",")
      return last;
    if (node.kind == Kind::Conditional)
      return merge(node.children[1].type, last);
    const std::optional<Op> op = operatorOf(node);
    if (!op)
      return nullptr;
    if (isLogical(*op) || isComparison(*op))
      return sketch.isCxx ? boolType() : intType();
    if (!first->isNumber() || !last->isNumber())
      return nullptr;
    return isShift(*op) ? promote(first) : commonType(first, last);
  }

  /// Returns whether any changed.
  bool updateResults() {
    bool changed = false;
    conflict.clear();
    for (Hole &hole : sketch.holes) {
      const Type *result = agreedResult(hole);
      changed = changed || result != hole.result;
      hole.result = result;
    }
    return changed;
  }

  const Type *agreedResult(const Hole &hole) {
    const unsigned leader =
        *std::max_element(hole.uses.begin(), hole.uses.end(), [&](unsigned left, unsigned right) {
          return claims[left].strength < claims[right].strength;
        });
    const Claim &best = claims[leader];
    const Type *result = best.type;
    for (const unsigned use : hole.uses) {
      const Claim &other = claims[use];
      if (!other.type || other.type == result)
        continue;
      const bool isPeer = other.strength == best.strength;
      if (!isPeer && other.strength < Claim::Strength::Context && result != voidType())
        continue;
      const Type *merged = isPeer && best.strength == Claim::Strength::Stated
                               ? nullptr
                               : mergeResults(result, other.type);
      if (!merged && conflict.empty())
        conflict =
            disagreement(hole, use, leader, describeResult(other.type), describeResult(best.type));
      if (merged && isPeer)
        result = merged;
    }
    return result;
  }

  static std::string describeResult(const Type *type) {
    return type == voidType() ? "is a statement" : "has the type " + describeType(type);
  }

  Diagnostics disagreement(const Hole &hole, unsigned use, unsigned earlier,
                           const std::string &here, const std::string &there) const {
    return {error(grammar.at(grammar.holes[use].range), "??" + hole.name + " " + here + " here",
                  "One name is one function. Give this hole a name of its own."),
            note(grammar.at(grammar.holes[earlier].range), "but it " + there + " here")};
  }

  void setParameters(Hole &hole) const {
    std::vector<const Type *> types = sketch.argumentTypes[hole.uses[0]];
    const auto refuse = [&](unsigned use, const std::string &here, const std::string &there) {
      throw Failure(Failure::Kind::BadInput, disagreement(hole, use, hole.uses[0], here, there));
    };
    for (const unsigned use : hole.uses) {
      const std::vector<const Type *> &own = sketch.argumentTypes[use];
      if (own.size() != types.size())
        refuse(use, "has " + plural(own.size(), "argument"),
               "has " + plural(types.size(), "argument"));
      for (size_t i = 0; i < own.size(); ++i) {
        const Type *merged = own[i] && types[i] ? merge(types[i], own[i]) : nullptr;
        const std::string place = " as argument " + std::to_string(i + 1);
        if (own[i] && types[i] && !merged)
          refuse(use, "takes " + describeType(own[i]) + place,
                 "takes " + describeType(types[i]) + place);
        types[i] = merged;
      }
    }
    for (const Type *type : types)
      hole.parameters.push_back({Parameter::Role::Argument, type});
  }

  Sketch &sketch;
  const Grammar &grammar;
  std::vector<Claim> claims; ///< For each use.
  Diagnostics conflict;
};

} // namespace

bool containsHole(const Syntax &node) {
  return anyNode(node, [](const Syntax &part) { return part.kind == Kind::Hole; });
}

std::string describeType(const Type *type) {
  return type->spelling.empty() ? "one without a name" : quote(type->spelling);
}

void typeHoles(Sketch &sketch) { HoleTyper(sketch).run(); }

} // namespace yf::analysis
