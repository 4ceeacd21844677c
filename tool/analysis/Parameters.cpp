#include "analysis/Parameters.h"

#include "analysis/Expression.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;
using Role = Parameter::Role;

constexpr size_t maxFieldsOfParameter = 32;
constexpr size_t maxAmbient = 8;
constexpr unsigned maxFieldDepth = 4;

bool isReadable(const Type *type) {
  return type->isNumber() || type->isPointer() || type->kind == Type::Kind::String;
}

/// Appends the fields of a record, shallow ones first.
void addFields(std::vector<HoleInput> &inputs, const HoleInput &owner, const Type *record) {
  const size_t limit = inputs.size() + maxFieldsOfParameter;
  std::vector<HoleInput> level = {owner};
  level[0].type = record;
  for (unsigned depth = 0; depth < maxFieldDepth; ++depth) {
    std::vector<HoleInput> nested;
    for (const HoleInput &outer : level)
      for (const Field &field : outer.type->fields) {
        HoleInput input = outer;
        input.path += (depth == 0 && owner.isIndirect ? "->" : ".") + field.name;
        input.type = field.type;
        input.field = field;
        input.field.bitOffset += outer.field.bitOffset;
        if (!isReadable(field.type))
          nested.push_back(std::move(input));
        else if (inputs.size() < limit)
          inputs.push_back(std::move(input));
      }
    level = std::move(nested);
  }
}

/// The %parse-params, then the variables that actions pass to functions, most often passed first.
std::vector<Parameter> findAmbient(Pass &pass) {
  std::vector<Parameter> ambient;
  std::map<std::string, int> weights;
  const auto add = [&](const std::string &name, const Type *type, bool isGlobal) {
    if (type && !type->isNumber() && type != pass.types.unknown() && !weights.count(name))
      ambient.push_back({Role::Ambient, type, name, false, isGlobal});
    weights[name] += isGlobal ? 1 : 1 << 20;
  };
  for (const CXCursor parameter : pass.scope.parserParameters())
    add(nameOf(parameter), pass.types.ofCursor(parameter), false);
  forEachNode(pass.sketch.actions, [&](const Syntax &call) {
    if (!call.function)
      return;
    for (const Syntax &argument : call.children)
      if (argument.kind == Kind::Variable && !argument.isLocal)
        add(argument.text, argument.type, true);
  });
  llvm::stable_sort(ambient, [&](const Parameter &left, const Parameter &right) {
    return weights[left.name] > weights[right.name];
  });
  ambient.resize(std::min(ambient.size(), maxAmbient));
  return ambient;
}

class ParameterFinder {
public:
  explicit ParameterFinder(Pass &pass)
      : pass(pass), grammar(pass.sketch.grammar), nodes(grammar.holes.size()) {
    forEachNode(pass.sketch.actions, [&](const Syntax &node) {
      if (node.kind == Kind::Hole)
        nodes[node.index] = &node;
    });
  }

  void markAssignable(Hole &hole) const {
    for (size_t i = 0; i < hole.parameters.size(); ++i)
      hole.parameters[i].isAssignable = llvm::all_of(hole.uses, [&](unsigned use) {
        return pass.sketch.argumentTypes[use][i] == hole.parameters[i].type &&
               isPlace(*nodes[use], i);
      });
  }

  /// Adds the variable if it has one type at every use.
  void addVariable(Hole &hole, Role role, const std::string &name) {
    if (isArgument(hole, name))
      return;
    Parameter parameter{role, nullptr, name, hole.isStatement()};
    for (const unsigned use : hole.uses) {
      const std::optional<Syntax> value = pass.askValue(name, use);
      if (!value || (parameter.type && value->type != parameter.type) ||
          (role == Role::Requested && !isVariable(*value)))
        return;
      parameter.type = value->type;
      const bool mayBeArray = value->type->kind == Type::Kind::CString;
      parameter.isAssignable &= value->isAssignable || (role == Role::Result && !mayBeArray);
    }
    hole.parameters.push_back(parameter);
  }

  void addAmbient(Hole &hole, const Parameter &variable) const {
    const bool isKnown = llvm::any_of(
        hole.parameters, [&](const Parameter &other) { return other.name == variable.name; });
    const bool isHidden = llvm::any_of(hole.uses, [&](unsigned use) {
      return anyNode(pass.sketch.actions[grammar.holes[use].action], [&](const Syntax &node) {
        return node.isLocal && node.text == variable.name;
      });
    });
    if (!isKnown && !isHidden && !isArgument(hole, variable.name))
      hole.parameters.push_back(variable);
  }

private:
  bool isVariable(const Syntax &value) const {
    return (value.kind == Kind::Variable && pass.scope.functionsNamed(value.text).empty()) ||
           (value.kind == Kind::Member && !hasSideEffects(value));
  }

  /// A place that an effect of another argument may move cannot be named a second time.
  bool isPlace(const Syntax &use, size_t position) const {
    // In a GLR parser $n is constant.
    if (use.children.empty())
      return grammar.skeleton == Skeleton::Yacc ||
             (grammar.skeleton == Skeleton::Lalr1Cc && !pass.sketch.movesItself());
    const Syntax &argument = use.children[position];
    return argument.isAssignable && llvm::none_of(use.children, [&](const Syntax &other) {
             return hasSideEffects(other) && argument.kind != Kind::Reference && !argument.isLocal;
           });
  }

  bool isArgument(const Hole &hole, const std::string &name) const {
    for (size_t i = 0; i < grammar.holes[hole.uses[0]].arguments.size(); ++i)
      if (llvm::all_of(hole.uses, [&](unsigned use) {
            const std::vector<Range> &arguments = grammar.holes[use].arguments;
            return i < arguments.size() && grammar.file->slice(arguments[i]) == name;
          }))
        return true;
    return false;
  }

  Pass &pass;
  const Grammar &grammar;
  std::vector<const Syntax *> nodes; ///< For each use.
};

} // namespace

void setInputs(Hole &hole) {
  hole.inputs.clear();
  for (unsigned i = 0; i < hole.parameters.size(); ++i) {
    const Parameter &parameter = hole.parameters[i];
    hole.inputs.push_back({i, "", parameter.type, false, {}, parameter.isAssignable});
  }
  for (unsigned i = 0; i < hole.parameters.size(); ++i)
    if (!hole.parameters[i].isOpaque)
      addFields(hole.inputs, HoleInput(hole.inputs[i]), hole.parameters[i].type);
  for (unsigned i = 0; i < hole.parameters.size(); ++i)
    if (const Type *type = hole.parameters[i].type; type->pointee && !hole.parameters[i].isOpaque)
      addFields(hole.inputs, {i, "", type, true, {}, hole.isStatement() && !type->pointsToConst},
                type->pointee);
}

bool hasTypedResult(const Grammar &grammar, const Action &action) {
  return !grammar.hasTypes || !grammar.symbols[grammar.rules[action.rule].lhs].typeTag.empty();
}

void requestVariable(Hole &hole, const Syntax &variable) {
  auto known =
      llvm::find_if(hole.parameters, [&](auto &other) { return other.name == variable.text; });
  if (known == hole.parameters.end())
    known = hole.parameters.insert(known, {Role::Requested, variable.type, variable.text});
  known->isOpaque = false;
  known->isAssignable = hole.isStatement() && variable.isAssignable;
  setInputs(hole);
}

void completeParameters(Pass &pass, const std::vector<std::string> &requested) {
  ParameterFinder finder(pass);
  const std::vector<Parameter> ambient = findAmbient(pass);
  for (Hole &hole : pass.sketch.holes) {
    if (hole.isStatement()) {
      finder.markAssignable(hole);
      finder.addVariable(hole, Role::Result, "$$");
    }
    for (const std::string &name : requested)
      finder.addVariable(hole, Role::Requested, name);
    for (const Parameter &variable : ambient)
      finder.addAmbient(hole, variable);
    setInputs(hole);
  }
}

} // namespace yf::analysis
