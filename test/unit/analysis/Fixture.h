// Analyses a grammar that a test gives as text, and shows the result as text.
#pragma once

#include "code/Template.h"
#include "rewrite/Write.h"
#include "support/Files.h"

#include <gmock/gmock.h>

namespace yf {

/// As if the search had written it.
inline TreePtr withoutOrigins(const TreePtr &tree) {
  Trees children;
  for (const TreePtr &child : tree->children)
    children.push_back(withoutOrigins(child));
  return makeTree(*tree->form, children);
}

} // namespace yf

namespace yf::analysis {

class AnalysisTest : public testing::Test {
protected:
  const Sketch &analyzeText(const std::string &text, const std::string &name = "g.y") {
    builder.reset();
    const std::string path = job.makeDirectory("user") + "/" + name;
    writeFile(path, text);
    Grammar grammar = readGrammar(job, readFile(path), {}, false);
    builder = build::makeBuilder(job, grammar, buildOptions);
    sketch = analyze(job, std::move(grammar), *builder, options);
    return *sketch;
  }

  /// A C grammar whose one action has $$ and $1 of type int, and $2 of type double.
  const Sketch &analyzeAction(const std::string &prologue, const std::string &action) {
    return analyzeText(
        "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n" + prologue +
        "\n%}\n%union { int i; double d; }\n%token <i> I\n%token <d> D\n" +
        "%type <i> s\n%%\ns: I D " + action + ";\n%%\n" + "int yylex(void) { return 0; }\n");
  }

  const Hole &hole(const std::string &name) const {
    for (const Hole &candidate : sketch->holes)
      if (candidate.name == name)
        return candidate;
    throw std::out_of_range(name);
  }

  static std::string signature(const Type *result, const std::vector<const Type *> &parameters) {
    std::string text;
    for (const Type *type : parameters)
      text += (text.empty() ? "" : ", ") + type->spelling;
    return (result == boolType() ? "bool" : result->spelling) + "(" + text + ")";
  }

  /// "double(int, int)", for the result and the arguments.
  std::string signature(const std::string &name) const {
    std::vector<const Type *> types;
    for (const Parameter &parameter : hole(name).parameters)
      if (parameter.role == Parameter::Role::Argument)
        types.push_back(parameter.type);
    return signature(hole(name).result, types);
  }

  /// Each input, with "=" after one that is assignable.
  std::vector<std::string> inputs(const std::string &name) const {
    std::vector<std::string> texts;
    for (const HoleInput &input : hole(name).inputs) {
      const std::string &own = hole(name).parameters[input.parameter].name;
      texts.push_back((own.empty() ? "#" + std::to_string(input.parameter) : own) + input.path +
                      (input.isAssignable ? "=" : ""));
    }
    return texts;
  }

  std::vector<std::string> functions() const {
    std::vector<std::string> texts;
    for (const Function &function : sketch->functions)
      texts.push_back(function.name + " " + signature(function.result, function.parameters));
    return texts;
  }

  /// The rendered messages of the Failure that the work throws.
  static std::string failureOf(const std::function<void()> &work) {
    try {
      work();
    } catch (const Failure &failure) {
      std::string text;
      for (const Diagnostic &diagnostic : failure.diagnostics)
        text += render(diagnostic) + "\n";
      return text;
    }
    return "no failure";
  }

  Job job{{Log::Level::Quiet, 300, 1, YACC_FILL_DATA_DIR}};
  build::BuildOptions buildOptions;
  AnalysisOptions options;
  std::unique_ptr<build::Builder> builder;
  std::unique_ptr<Sketch> sketch;
};

} // namespace yf::analysis
