#include "run/HoleCode.h"

#include "analysis/Expression.h"
#include "analysis/OneLine.h"
#include "run/InterpreterCode.h"
#include "run/Operands.h"
#include "support/Diagnostic.h"

#include <algorithm>

namespace yf::run {
namespace {

bool isBitField(const analysis::Syntax &node) {
  if (node.kind == analysis::Syntax::Kind::Parentheses && !node.children.empty())
    return isBitField(node.children[0]);
  if (node.kind != analysis::Syntax::Kind::Member || node.children.empty() ||
      !node.children[0].type)
    return false;
  const Type *owner = node.children[0].type;
  const std::vector<Field> &fields = (owner->pointee ? owner->pointee : owner)->fields;
  const std::string name = node.text.substr(node.text[0] == '.' ? 1 : 2);
  const auto field = std::find_if(fields.begin(), fields.end(),
                                  [&](const Field &each) { return each.name == name; });
  // A field that we cannot see may be one too.
  return field == fields.end() ? !analysis::hasSideEffects(node) : field->bitWidth != 0;
}

} // namespace

struct HoleCoder::Visit {
  std::string declarations, slots, refreshes, cases;
};

HoleCoder::HoleCoder(const Sketch &sketch, const VersionTable &versions)
    : sketch(sketch), grammar(sketch.grammar), versions(versions), nodes(grammar.holes.size()),
      targets(grammar.holes.size()) {
  for (const analysis::Syntax &action : sketch.actions)
    analysis::forEachNode(action, [&](const analysis::Syntax &node) {
      if (node.kind == analysis::Syntax::Kind::Hole)
        nodes[node.index] = &node;
      if (node.kind == analysis::Syntax::Kind::Assignment && node.children.size() == 2 &&
          node.children[1].kind == analysis::Syntax::Kind::Hole)
        targets[node.children[1].index] = &node.children[0];
    });
}

bool HoleCoder::hasAddress(unsigned use, unsigned parameter) const {
  const analysis::Syntax *node = nodes[use];
  if (!node || parameter >= node->children.size())
    return true;
  const analysis::Syntax &argument = node->children[parameter];
  if (argument.kind != analysis::Syntax::Kind::Variable)
    return !isBitField(argument);
  return grammar.file->slice(grammar.actions[grammar.holes[use].action].range).find("register") ==
         std::string::npos;
}

/// A version may read an argument often, so any but a plain place is evaluated into a copy first.
std::vector<HoleCoder::Argument>
HoleCoder::argumentsAt(unsigned use, const std::function<std::string(Range)> &render,
                       std::string &copies) const {
  const HoleUse &written = grammar.holes[use];
  const unsigned hole = sketch.holeOfUse[use];
  const bool hasVersions = !versions.numbersOf(hole).empty();
  std::vector<Argument> arguments;
  for (const analysis::Parameter &parameter : sketch.holes[hole].parameters) {
    const size_t index = arguments.size();
    const std::string text = parameter.role != analysis::Parameter::Role::Argument ? parameter.name
                             : index < written.arguments.size()
                                 ? "(" + render(written.arguments[index]) + ")"
                                 : written.implicitArguments.at(index);
    arguments.push_back({text, hasAddress(use, index)});
    if (!hasVersions || index >= written.arguments.size() || parameter.isAssignable)
      continue;
    const analysis::Syntax &node = nodes[use]->children[index];
    if (node.kind == analysis::Syntax::Kind::Reference)
      continue;
    const std::string name = "yf_argument" + std::to_string(use) + "_" + std::to_string(index);
    const bool isObject = !travelsAsBytes(parameter.type, sketch.isCxx);
    const bool promotes = !sketch.isCxx && node.type->isIntegral() && isBitField(node);
    copies.append(isObject ? "auto &&" : copyKeyword(sketch))
        .append(name)
        .append(promotes ? " = +" : " = ")
        .append(text)
        .append("; ");
    if (node.kind == analysis::Syntax::Kind::Constant)
      arguments.back().copy = name;
    else
      arguments.back() = {name};
  }
  return arguments;
}

void HoleCoder::addParameter(Visit &code, const analysis::Parameter &parameter, unsigned index,
                             const Argument &argument, const std::string &name) const {
  const Type *type = parameter.type;
  const std::string &text = argument.text;
  // An assignment may change a variable, so it is read again at each pause.
  const bool isLive =
      parameter.isAssignable || parameter.role != analysis::Parameter::Role::Argument;
  std::string address = "&" + name;
  if (isScalar(type) && !(parameter.isAssignable && argument.hasAddress)) {
    code.declarations += declareScalar(type, name, text) + " ";
    const std::string again = analysis::onOneLine(text);
    if (isLive)
      code.refreshes += name + " = " + toScalar(type, again) + "; ";
    const std::string cast =
        type->spelling.empty() || !sketch.isCxx ? "" : "(" + type->spelling + ")";
    if (parameter.isAssignable)
      code.cases += "case " + std::to_string(writeBackOperation(index)) + ": " + again + " = " +
                    cast + name + "; break; ";
  } else if (sketch.isCxx) {
    code.declarations += "auto &&" + name + " = (" + text + "); ";
    address = "__builtin_addressof(" + name + ")";
  } else {
    code.declarations += copyKeyword(sketch) + name + (isLive ? " = &(" : " = (") + text + "); ";
    address = isLive ? name : address;
  }
  code.slots += "{" + address + ", " + std::to_string(eagerSize(type, sketch.isCxx)) + "}, ";
}

/// Needs yf_here, and leaves the tool's answer there.
std::string HoleCoder::visitCode(unsigned hole, const std::vector<Argument> &arguments,
                                 const std::string &prefix) const {
  Visit code;
  for (unsigned i = 0; i < arguments.size(); ++i)
    addParameter(code, sketch.holes[hole].parameters[i], i, arguments[i],
                 prefix + "_" + std::to_string(i));
  return code.declarations + "struct yf_slot yf_slots[] = {" + code.slots +
         "{0, 0}}; unsigned yf_operation; while ((yf_operation = yf_pause(yf_here, " +
         std::to_string(hole) + ", yf_slots, " + std::to_string(arguments.size()) +
         "))) { switch (yf_operation) { " + code.cases + "default: break; } " + code.refreshes +
         "} ";
}

std::string HoleCoder::typeNameAt(unsigned use) const {
  std::string name = sketch.spell(sketch.holes[sketch.holeOfUse[use]].result);
  if (const analysis::Syntax *target = targets[use]; name.empty() && target && !isBitField(*target))
    return "__typeof__(" + analysis::onOneLine(grammar.file->slice(target->range)) + ")";
  return name;
}

std::string HoleCoder::resultCode(unsigned use) const {
  const Hole &hole = sketch.holes[sketch.holeOfUse[use]];
  if (hole.isStatement())
    return "(void)0";
  const std::string code = operandCode(hole.result, typeNameAt(use), 0, sketch.isCxx);
  if (code.empty())
    throw Failure::badInput(grammar.at(grammar.holes[use].range),
                            "the type of this hole has no name",
                            "Give it one with a tag or a typedef.");
  return hole.result->isMoveOnly ? "yf_move(" + code + ")" : code;
}

/// Statements that run the version which is picked, and then the hole's value.
std::string HoleCoder::versionsCode(unsigned use, const std::vector<Argument> &arguments) const {
  const Hole &hole = sketch.holes[sketch.holeOfUse[use]];
  const llvm::ArrayRef<unsigned> numbers = versions.numbersOf(sketch.holeOfUse[use]);
  if (numbers.empty())
    return resultCode(use);
  std::vector<std::string> inputs, places;
  for (const Argument &argument : arguments) {
    inputs.push_back(analysis::onOneLine(argument.text));
    places.push_back(argument.copy.empty() ? inputs.back() : argument.copy);
  }
  std::string code = "unsigned yf_pick = yf_here->yf_version; " +
                     preambleCode(sketch, versions, sketch.holeOfUse[use], places),
              choice;
  for (const unsigned number : numbers)
    choice += guardedVersion(number, versionCode(sketch, versions[number], inputs));
  if (hole.isStatement())
    return code + choice + resultCode(use);
  const std::string fallback = resultCode(use), name = typeNameAt(use);
  const std::string type =
      "__typeof__(" + (name.empty() ? sketch.isCxx ? "0" : fallback : name) + ")";
  const bool isClass = sketch.isCxx && !isScalar(hole.result);
  code += (isClass ? "yf_holder<" + type + " >" : type) + " yf_result; " + choice;
  if (name.empty() && sketch.isCxx)
    return code + fallback;
  return code + "if (!yf_pick) yf_result = " + fallback +
         (isClass ? "; yf_result.yf_take()" : "; yf_result");
}

std::string HoleCoder::useCode(unsigned use,
                               const std::function<std::string(Range)> &render) const {
  std::string copies;
  const std::vector<Argument> arguments = argumentsAt(use, render, copies);
  return "(__extension__ ({ " + copies + "YF_VISIT " +
         visitCode(sketch.holeOfUse[use], arguments, "yf_parameter" + std::to_string(use)) +
         versionsCode(use, arguments) + "; }))";
}

std::string HoleCoder::pauseCode(unsigned hole) const {
  std::vector<Argument> arguments;
  for (const analysis::Parameter &parameter : sketch.holes[hole].parameters)
    arguments.push_back({parameter.name});
  return "YF_VISIT if (yf_pick + 1 == 0) { " + visitCode(hole, arguments, "yf_parameter") +
         "yf_pick = yf_here->yf_version; } ";
}

} // namespace yf::run
