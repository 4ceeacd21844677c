#include "build/ProjectDiagnosis.h"

#include "build/BuildFailure.h"
#include "build/CodeText.h"

namespace yf::build {

bool showsMarker(const ProcessResult &result) {
  return contains(result.output + result.errors, parserMarker);
}

std::string ProjectDiagnosis::grammarTemplate() const {
  for (const std::string &source : {path + ".in", path + ".m4"})
    if (isRegularFile(source))
      return source;
  return {};
}

Failure ProjectDiagnosis::buildFailure(const ProcessResult &result) const {
  const std::string name = describeBuild();
  Failure failure = stepFailure(name + " failed", result, project.userPaths(),
                                [&](const std::string &file) { return project.userFile(file); });
  for (const std::string &directory : project.droppedBuilds())
    failure.diagnostics.push_back(note(
        {},
        "CMake configured " + directory +
            " in another place, so its cache was not copied; have the command run cmake first"));
  if (const Words undefined = undefinedSymbols(result); !undefined.empty())
    failure.diagnostics[0] = error({}, name + " failed: " + describeUndefined(undefined));
  const bool lacksFile = hasMatch("No such file|No rule|no makefile", result.errors);
  if (lacksFile && options.root.empty())
    failure.diagnostics.push_back(note({}, "it ran in a copy of the grammar's directory; if the "
                                           "project is larger, name its top with --root"));
  return failure;
}

Failure ProjectDiagnosis::explain(const std::string &text, const ProcessResult &result,
                                  bool hasRunBison) const {
  const std::string name = describeBuild();
  const std::string tail = outputTail(result, project.userPaths());
  const auto failure = [&](const std::string &message, const std::string &advice) {
    return Failure(Failure::Kind::BadInput, {error({}, message, tail), note({}, advice)});
  };
  const std::optional<SeenCompile> seen = shims.probedCompile();
  if (!hasRunBison && (shims.hasRunByacc() || (seen && contains(seen->parserText, "YYBYACC")) ||
                       hasMatch("(^|[ /])byacc[ :]", result.output + result.errors)))
    return failure(name + " makes the parser with byacc, and yacc-fill can trace only Bison's",
                   "have it call Bison, as in --build \"make YACC='bison -y'\"; byacc can "
                   "build the result afterwards");
  if (!project.holdsGrammar(text) && !hasRunBison)
    return failure(
        name + " overwrites " + path + ", so that grammar is itself generated",
        "give " +
            (grammarTemplate().empty() ? "the file that it is generated from" : grammarTemplate()) +
            " instead");
  if (!hasRunBison && (showsMarker(result) || seen || project.holdsNewParser()))
    return Failure::badInput(
        {}, name + " runs its tools in an environment of its own, where they cannot be watched",
        "Have it pass on its whole environment, as SCons does with Environment(ENV=os.environ).");
  // The excerpt for an error on the grammar's first line has the marker too.
  if (showsMarker(result) && !shims.hasCompiledParser())
    return Failure::badInput({},
                             name + " compiles the parser with a compiler that cannot be watched",
                             "Have it use GCC or Clang, as in --build 'make CC=gcc'.");
  if (!result.succeeded())
    return buildFailure(result);
  if (hasRunBison)
    return failure(name + " ran Bison on " + path + ", but never compiled the parser",
                   "give a command that builds the whole program");
  const Words shipped = project.generatedFiles();
  return failure(name + " never ran Bison on " + path,
                 shipped.empty() ? "give a command that generates the parser and builds the program"
                                 : "it may use " + shipped[0] +
                                       " as it is; give a command that generates the parser again, "
                                       "which may need a switch such as --enable-maintainer-mode");
}

} // namespace yf::build
