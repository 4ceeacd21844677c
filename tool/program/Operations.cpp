#include "program/Operations.h"

#include <algorithm>

namespace yf {
namespace {

constexpr size_t maxEagerSize = 1024;
const char *const dispatchParameters = "(unsigned yf_operation, struct yf_visit *yf_here)";

/// A built-in type with the same layout.
std::string layoutName(const Type *type) {
  if (type->isPointer())
    return "const volatile void *";
  if (type->isReal())
    return type->size == 4 ? "float" : type->size == 8 ? "double" : "long double";
  const char *width = type->size == 1   ? "char"
                      : type->size == 2 ? "short"
                      : type->size == 4 ? "int"
                                        : "long long";
  return (type->isSigned ? "signed " : "unsigned ") + std::string(width);
}

std::string moved(const std::string &code) { return "yf_move(" + code + ")"; }

/// Empty if an argument cannot be written.
std::string callCode(const Function &function, bool isCxx) {
  std::string arguments;
  for (unsigned i = 0; i < function.parameters.size(); ++i) {
    const Type *type = function.parameters[i];
    const std::string operand = operandCode(type, type->spelling, i, isCxx);
    if (operand.empty())
      return {};
    const bool moves = i < function.movesArgument.size() && function.movesArgument[i];
    arguments += (i ? ", " : "") + (moves ? moved(operand) : operand);
  }
  return function.hasParentheses ? function.name + "(" + arguments + ")" : function.name;
}

/// Statements that evaluate the expression and hand its value to the tool.
std::string giveCode(const Type *type, const std::string &value, bool isCxx) {
  const std::string giveBytes = " yf_give(&yf_value, sizeof yf_value);";
  if (type == voidType())
    return value + ";";
  if (isScalar(type))
    return declareScalar(type, "yf_value", value) + giveBytes;
  if (travelsAsBytes(type, isCxx))
    return (isCxx ? "auto" : "__extension__ __auto_type") + (" yf_value = " + value) + ";" +
           giveBytes;
  if (type->kind == Type::Kind::String)
    return "const __typeof__(" + type->spelling + ") &yf_value = " + value +
           "; yf_give(yf_value.data(), yf_value.size());";
  return "const void *yf_value = yf_keep(" + value + ");" + giveBytes;
}

bool isIdentifier(const std::string &name) {
  return name.find_first_of(".-([*") == std::string::npos;
}

template <class Key>
std::optional<unsigned> lookUp(const std::map<Key, unsigned> &numbers, Key key) {
  const auto found = numbers.find(key);
  return found == numbers.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

bool isScalar(const Type *type) { return type->isNumber() || type->isPointer(); }

bool travelsAsBytes(const Type *type, bool isCxx) {
  return !isCxx || isScalar(type) || type->kind == Type::Kind::Struct;
}

size_t eagerSize(const Type *type, bool isCxx) {
  return travelsAsBytes(type, isCxx) && type->size <= maxEagerSize ? type->size : 0;
}

std::string toScalar(const Type *type, const std::string &value) {
  return "(" + layoutName(type) + (type->kind == Type::Kind::Bool ? ")!!(" : ")(") + value + ")";
}

std::string declareScalar(const Type *type, const std::string &name, const std::string &value) {
  return layoutName(type) + " " + name + " = " + toScalar(type, value) + ";";
}

std::string operandCode(const Type *type, std::string typeName, unsigned index, bool isCxx) {
  const std::string operand = "YF_OPERAND(" + std::to_string(index) + ")";
  if (type->kind == Type::Kind::Bool)
    typeName = isCxx ? "bool" : "_Bool";
  if (typeName.empty()) {
    if (isCxx)
      return travelsAsBytes(type, isCxx) ? "yf_unnamed(" + operand + ")" : "";
    if (!isScalar(type))
      return {};
    typeName = type->isPointer() ? "void *" : layoutName(type);
  }
  if (travelsAsBytes(type, isCxx))
    return "(*(__typeof__(" + typeName + ") *)" + operand + ")";
  if (type->kind == Type::Kind::String)
    return "(yf_text<" + typeName + " >(" + operand + ", YF_OPERAND_SIZE(" + std::to_string(index) +
           ")))";
  return "(yf_object<" + typeName + " >(" + operand + "))";
}

Operations::Operations(const Sketch &sketch, bool withMacros)
    : isCxx(sketch.isCxx), isInsideClass(sketch.grammar.skeleton != Skeleton::Yacc &&
                                         sketch.grammar.skeleton != Skeleton::Glr) {
  if (sketch.holes.empty())
    return;
  for (const Function &function : sketch.functions) {
    const bool needsLocals = function.isMacro || (!isInsideClass && !isIdentifier(function.name));
    const std::string code = callCode(function, isCxx);
    if (!code.empty() && (withMacros || !needsLocals || function.isRequested))
      calls[function.id] =
          add(needsLocals ? siteCases : sharedCases, giveCode(function.result, code, isCxx));
  }
  for (const Hole &hole : sketch.holes)
    for (const HoleInput &input : hole.inputs)
      if (!travelsAsBytes(input.type, isCxx) && !input.type->spelling.empty())
        addClass(input.type);
}

unsigned Operations::add(std::string &cases, const std::string &code) {
  cases += "case " + std::to_string(++count) + ": { " + code + " } break; ";
  return count;
}

void Operations::addClass(const Type *type) {
  if (assigners.count(type))
    return;
  const std::string target = "**(__typeof__(" + type->spelling + ") **)YF_OPERAND(0)";
  const std::string value = operandCode(type, type->spelling, 1, isCxx);
  const bool isText = type->kind == Type::Kind::String;
  assigners[type] =
      add(sharedCases, isText ? target + " = " + value + ";"
                              : "yf_assign(" + target + ", " +
                                    (type->isMoveOnly ? moved(value) : value) + ", 0);");
  if (isText)
    readers[type] = add(sharedCases, giveCode(type, target, isCxx));
}

std::optional<unsigned> Operations::call(const Function &function) const {
  return lookUp(calls, function.id);
}

std::optional<unsigned> Operations::readText(const Type *type) const {
  return lookUp(readers, type);
}

std::optional<unsigned> Operations::assign(const Type *type) const {
  return lookUp(assigners, type);
}

std::string Operations::header() const {
  const std::string text = "#define YF_SITE_CASES " + siteCases + "\n";
  if (sharedCases.empty())
    return text + "#define yf_dispatch(operation, here) (void)0\n";
  if (!isInsideClass)
    return text + "static void yf_dispatch" + dispatchParameters + ";\n";
  return text + "#define YF_DISPATCHER auto yf_dispatch = [&]" + dispatchParameters +
         " { switch (yf_operation) { " + sharedCases + "} };\n";
}

std::string Operations::epilogue() const {
  if (isInsideClass || sharedCases.empty())
    return {};
  return std::string(" static void yf_dispatch") + dispatchParameters +
         " { switch (yf_operation) { " + sharedCases + "} } ";
}

} // namespace yf
