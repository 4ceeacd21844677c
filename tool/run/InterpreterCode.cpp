#include "run/InterpreterCode.h"

#include "analysis/OneLine.h"
#include "code/PrintTree.h"
#include "run/Versions.h"

#include <llvm/ADT/StringExtras.h>

namespace yf::run {
namespace {

/// Names come from hashes, so that a fragment's code is the same in every build.
std::string tagOf(const Type *type) { return llvm::utohexstr(hashText(type->spelling)); }

std::string functionFor(const Sort &sort) {
  return (sort.isPlace ? "yf_place_" : "yf_value_") + tagOf(sort.type);
}

std::string slotOf(const Fragment &binding) { return "yf_slot_" + llvm::utohexstr(binding.key); }

/// Another type that the analysis takes for this one, and that behaves like it.
std::string twinOf(const Sketch &sketch, const Type *type) {
  if (type->kind == Type::Kind::Integer && type->size == sizeof(long long))
    return type->spelling + " long";
  if (!sketch.isCxx && type->kind == Type::Kind::Integer && type->size == 1)
    return type->isSigned ? "signed char" : "char";
  return !sketch.isCxx && type == sketch.literalType ? "char *" : sketch.spell(type);
}

std::string typeDefinitions(const Sketch &sketch, const Type *type) {
  const auto define = [&](const char *prefix, const std::string &name) {
    return "typedef __typeof__(" + name + ") " + prefix + tagOf(type) +
           " __attribute__((unused)); ";
  };
  return type == voidType()
             ? ""
             : define("yf_type_", sketch.spell(type)) + define("yf_twin_", twinOf(sketch, type));
}

bool isObject(const Sketch &sketch, const Sort &sort) {
  return sketch.isCxx && !sort.isPlace && !isScalar(sort.type);
}

std::string headOf(const Sketch &sketch, const Sort &sort) {
  const std::string type = "yf_type_" + tagOf(sort.type);
  const std::string result = sort.type == voidType()  ? "void "
                             : sort.isPlace           ? type + " *"
                             : isObject(sketch, sort) ? "yf_result_of<" + type + ">::yf_type "
                                                      : type + " ";
  return "static " + result + functionFor(sort) + "(const yf_word *yf_step, void **yf_values)";
}

/// For the steps that are no operations.
std::string builtInCases(const Sketch &sketch, const Sort &sort) {
  if (sort.type == voidType())
    return "default: { yf_word yf_n; for (yf_n = 0; yf_n < yf_step[1]; ++yf_n) " +
           functionFor(sort) + "(YF_STEP(yf_n), yf_values); } }";
  if (isObject(sketch, sort))
    return "} __builtin_trap();";
  const std::string type = "yf_type_" + tagOf(sort.type);
  std::string code;
  if (!sort.isPlace && sort.type->isIntegral())
    code = "case YF_NUMBER_STEP: return (" + type + ")yf_step[1]; ";
  if (!sort.isPlace && sort.type->isPointer())
    code = "case YF_NUMBER_STEP: return 0; ";
  if (!sort.isPlace && sort.type->kind == Type::Kind::CString)
    code += "case YF_TEXT_STEP: return YF_STEP_TEXT(yf_step); ";
  return code + "} return " + (sort.isPlace ? "(" : "*(") + type +
         " *)yf_handed_in(yf_step, yf_values);";
}

std::string operationCode(const Sketch &sketch, const Fragment &operation) {
  PrintStyle style{{}, sketch.isCxx, sketch.movesItself()};
  style.checksArithmetic = operation.checksArithmetic;
  style.source = sketch.grammar.file.get();
  TreePrinter printer(style, {});
  const Sort &sort = operation.sort;
  if (sort.type == voidType())
    return analysis::onOneLine(printer.statement(*operation.code[0]));
  const std::string value = "(" + analysis::onOneLine(printer.print(*operation.code[0]).text) + ")";
  const std::string tag = tagOf(sort.type);
  if (!operation.isExact)
    return "return " + value + ";";
  if (isObject(sketch, sort))
    return "typedef decltype(" + value + ") yf_it; YF_EXPECT(yf_it, " + tag + "); return " + value +
           ";";
  const std::string declaration = sketch.isCxx ? "auto yf_it = " : "__auto_type yf_it = ";
  if (!sort.isPlace)
    return declaration + value + "; YF_EXPECT(__typeof__(yf_it), " + tag + "); return yf_it;";
  // A place that is const does not convert to void *.
  return declaration + "YF_ADDRESS(" + value +
         "); void *yf_at = yf_it; YF_EXPECT(__typeof__(*yf_it), " + tag + "); return (yf_type_" +
         tag + " *)yf_at;";
}

} // namespace

std::string evaluationCode(const Sort &sort, size_t operand, const std::string &before) {
  const std::string call =
      before + "YF_EVALUATE(" + functionFor(sort) + ", " + std::to_string(operand) + ")";
  return sort.isPlace ? "(*(" + call + "))" : "(" + call + ")";
}

std::string bindingCode(const Fragment &binding, const std::string &place) {
  return (binding.sort.isPlace ? "YF_BIND_PLACE(" : "YF_BIND_VALUE(") + slotOf(binding) + ", " +
         tagOf(binding.sort.type) + ", (" + place + "))";
}

std::string interpreterCode(const Sketch &sketch, const VersionTable &table) {
  struct Function {
    Sort sort;
    std::string cases;
  };
  std::map<std::string, const Type *> types;
  std::map<std::string, Function> functions;
  for (unsigned number = 1; number <= table.size(); ++number) {
    const Fragment &fragment = table[number];
    for (const Sort &sort : fragment.sorts) {
      types.emplace(tagOf(sort.type), sort.type);
      if (fragment.kind == Fragment::Kind::Operation || fragment.kind == Fragment::Kind::Version)
        functions.emplace(functionFor(sort), Function{sort});
    }
    if (fragment.kind == Fragment::Kind::Operation)
      functions[functionFor(fragment.sort)].cases +=
          "case " + std::to_string(YF_FIRST_OPERATION + number) + ": " +
          markedFragment(number, operationCode(sketch, fragment)) + " break; ";
  }
  std::string code;
  for (const auto &entry : types)
    code += typeDefinitions(sketch, entry.second);
  // A class of C++ may be local, and so sees the names that the actions see.
  if (sketch.isCxx)
    code += "struct yf_interpreter { ";
  else
    for (const auto &entry : functions)
      code += headOf(sketch, entry.second.sort) + "; ";
  for (const auto &entry : functions)
    code += headOf(sketch, entry.second.sort) + " { switch (*yf_step) { " + entry.second.cases +
            builtInCases(sketch, entry.second.sort) + " } ";
  return sketch.isCxx ? code + "}; " : code;
}

std::string preambleCode(const Sketch &sketch, const VersionTable &table, unsigned hole,
                         const std::vector<std::string> &inputs) {
  std::string slots, bindings;
  for (const unsigned number : table.slotsOf(hole)) {
    const Fragment &binding = table[number];
    slots += slotOf(binding) + ", ";
    if (binding.kind == Fragment::Kind::Slot)
      continue;
    const Template &form = *binding.code[0]->form;
    std::string place = form.input ? inputs[*form.input] : form.name;
    if (sketch.movesItself())
      place.insert(0, "yf_unmoved(").append(")");
    bindings += markedFragment(number, bindingCode(binding, place) + ";");
  }
  return "enum { yf_operands_slot, " + slots +
         "yf_slot_count }; void *yf_values[yf_slot_count]; const yf_word *yf_step = 0; "
         "if (yf_pick) { yf_step = yf_steps_of(" +
         std::to_string(hole) + "); *yf_values = YF_POINTER(yf_here->yf_operands); " + bindings +
         "} ";
}

} // namespace yf::run
