#include "build/ForeignBuilder.h"

#include "build/BisonReplay.h"
#include "build/BuildFailure.h"
#include "build/CodeText.h"
#include "build/Generators.h"
#include "build/ProjectCopy.h"
#include "build/Runner.h"
#include "build/SetUp.h"
#include "build/Shims.h"
#include "grammar/Template.h"
#include "support/Files.h"

#include <llvm/ADT/StringExtras.h>

namespace yf::build {
namespace {

using llvm::StringRef;
using Mode = Shims::Mode;

bool compilesCxx(const SeenCompile &compile) {
  const Words &words = compile.command.arguments;
  const std::string program = baseName(compile.command.program);
  return StringRef(program).contains("++") || program == "cc1plus" ||
         kindOf(compile.mainPath) == FileKind::Cxx || llvm::is_contained(words, "-xc++") ||
         llvm::is_contained(words, "c++");
}

class ForeignBuilder : public Builder {
public:
  ForeignBuilder(Job &job, Grammar given, const BuildOptions &options)
      : job(job), grammar(std::move(given)), options(options),
        project(job, grammar.file, options.root), shims(job),
        runner(job, options, project.directory(), stemOf(withoutTemplateSuffix(grammar.file->path)),
               project.originalNames()) {
    if (!options.cflags.empty() || !options.ldflags.empty())
      job.log.report(warning({}, "--cflags and --ldflags do not reach a project's own build",
                             "Put them in the command, as in --build 'make CFLAGS=-g'."));
    if (const std::string source = grammarTemplate(); !source.empty())
      job.log.report(
          warning({}, grammar.file->path + " seems to be generated from " + source,
                  "A change to it will be lost when it is generated again." +
                      std::string(isTemplate(source) ? " Give that file instead." : "")));
  }

  TranslationUnit generate(const std::string &text) override {
    const bool isFirst = !probed;
    if (isFirst)
      probe(text);
    const std::string directory = job.makeDirectory("bison");
    TranslationUnit unit = *probed;
    unit.parserText =
        replayBison(job, grammar, bison, compile, substitute(text, substitutions), directory);
    if (isFirst)
      canSkipBison = !isTemplate(grammar.file->path) && isSameParser(unit.parserText, compile);
    // In case the build has removed its own header.
    append(unit.flags, {"-idirafter", directory});
    unit.userPaths = project.userPaths();
    return unit;
  }

  std::unique_ptr<Executable> buildInstrumented(const std::string &text,
                                                const std::string &header) override {
    build(Mode::Trace, traced(text, header));
    return runner.keepProgram(true);
  }

  std::unique_ptr<Executable> buildWithHook(const std::string &text, const std::string &header,
                                            const CompileHook &hook) override {
    if (!probed)
      probe(grammar.file->text);
    announceBuild();
    const std::string variant = traced(text, header);
    if (canSkipBison && hasOwnHeader && !isCautious && buildPastBison(variant, hook))
      return runner.keepProgram(true);
    const ProcessResult result = attempt(Mode::Hook, variant, hook);
    if (!hasWorked(Mode::Hook, result))
      throw LinkFailure(explain(Mode::Hook, variant, result).diagnostics, undefinedSymbols(result));
    return runner.keepProgram(true);
  }

  std::unique_ptr<Executable> buildStock(const std::string &text) override {
    build(Mode::Stock, text);
    return runner.keepProgram(false);
  }

  bool avoidRaces() override {
    const bool wasParallel = isParallel();
    isCautious |= wasParallel;
    return wasParallel;
  }

  Words lexerSources() override {
    Words paths = options.sources;
    append(paths, project.lexerSources(parserPrefix(grammar)));
    return paths;
  }

  bool setConfined(bool isConfined) override { return runner.setConfined(isConfined); }

  const Grammar &originalGrammar() const override { return grammar; }

  Words bisonCommand() override {
    if (!probed)
      probe(grammar.file->text);
    Words command{bison.program};
    append(command, definitionFlags(bison.arguments));
    return command;
  }

private:
  std::string traced(const std::string &text, const std::string &header) {
    if (tracing.empty())
      tracing = tracingEnvironment(job, probed ? bison.program : requireTool(Tool::Bison)[0]);
    return withPrologue(withRuntime(job, text, header), Shims::markerLine(Mode::Trace));
  }

  void probe(const std::string &text) {
    const std::string marked =
        withPrologue(hideInnerAngles(text, grammar), Shims::markerLine(Mode::Probe));
    build(Mode::Probe, marked);
    bison = shims.bisonRun(parserMarker).value();
    compile = shims.probedCompile().value();
    if (isTemplate(grammar.file->path)) {
      Words operands;
      for (const std::string &word : bison.arguments)
        operands.push_back(realPath(word, bison.directory));
      substitutions = inferSubstitutions(marked, project.readInstance(operands));
    }
    TranslationUnit unit{compile.mainPath, compile.parserPath};
    unit.flags = meaningfulFlags(compile.command.arguments, compile.command.directory);
    unit.isCxx = compilesCxx(compile);
    append(unit.flags,
           includePathFlags(compile.command.environment, unit.isCxx, compile.command.directory));
    unit.linksLibm = unit.isCxx || namesLibm(options.buildCommand) || project.mentionsLibm();
    probed = std::move(unit);
  }

  void announceBuild() {
    ++job.costs.builds;
    job.log.progress("building with " + quote(options.buildCommand));
  }

  /// A build that does not survive our shortcuts is taken up again without them. If that helps, so
  /// are all later ones. The objects that it made are kept.
  void build(Mode mode, const std::string &text) {
    announceBuild();
    ProcessResult result = attempt(mode, text);
    const bool tookShortcut = isParallel() || mode != Mode::Probe;
    if (!hasWorked(mode, result) && !isCautious && tookShortcut) {
      job.log.verbose("the build failed; trying it serially in a fresh copy");
      isCautious = true;
      result = attempt(mode, text);
      isCautious = hasWorked(mode, result);
    }
    if (!hasWorked(mode, result))
      throw explain(mode, text, result);
  }

  /// With a makefile that lacks dependencies, a parallel build could go wrong in silence: by
  /// mixing two parsers up, or by compiling with the old header while Bison writes the new.
  bool isParallel() const {
    return !isCautious && job.options.threads > 1 && !project.hasSiblingGrammar() &&
           (probed || project.generatedFiles().empty());
  }

  ProcessResult attempt(Mode mode, const std::string &text, const CompileHook &hook = {}) {
    if (isCautious) {
      project.renew();
      isSetUp = false;
    }
    project.writeGrammar(text);
    hasOwnHeader = mode != Mode::Stock;
    return runBuild(mode, hook);
  }

  /// Makes the parser look new, and the grammar no newer. The build then sees no new header, and
  /// makes only what depends on the parser. One rule may both run Bison and compile, so we make the
  /// real parser only once it is to be compiled. False if the build has ignored the parser.
  bool buildPastBison(const std::string &text, const CompileHook &hook) {
    project.writeParser(compile.parserPath, compile.parserText, text);
    bool isMade = false;
    std::exception_ptr refusal;
    const ProcessResult result = runBuild(Mode::Hook, [&](const ParserCompile &asked) {
      try {
        if (!std::exchange(isMade, true) && !hasRunBison(Mode::Hook))
          project.writeParser(compile.parserPath, makeParser(text), text);
      } catch (const Failure &) {
        // The build must end by itself, or it may leave half an object behind.
        refusal = std::current_exception();
      }
      return refusal ? ProcessResult{ProcessResult::End::Exited, 1} : hook(asked);
    });
    if (refusal)
      std::rethrow_exception(refusal);
    if (!result.succeeded() && shims.hasCompiledTraced())
      throw LinkFailure(buildFailure(describeBuild(), result).diagnostics,
                        undefinedSymbols(result));
    const bool isBuilt = result.succeeded() && shims.hasCompiledTraced();
    canSkipBison = isBuilt && !hasRunBison(Mode::Hook);
    isSetUp |= isBuilt;
    return isBuilt;
  }

  std::string makeParser(const std::string &text) const {
    const std::string directory = job.makeDirectory("bison");
    const std::string parser = replayBison(job, grammar, bison, compile, text, directory, tracing);
    removeTree(directory);
    return withLinesOfBuild(parser, compile);
  }

  std::string describeBuild() const { return "the build " + quote(options.buildCommand); }

  ProcessResult runBuild(Mode mode, const CompileHook &hook) {
    PathMap moves;
    for (const std::string &name : project.originalNames())
      moves.add(name, project.directory());
    // C99's inline functions may link only when optimised.
    const std::string line = isSetUp ? withoutSetUp(options.buildCommand) : options.buildCommand;
    Command command{shellCommand(moves.apply(line)), project.directory(),
                    shims.startBuild(mode, isCautious ? "-w" : "-w -O0")};
    // This also keeps out the flags of a make that is running us.
    command.environment.emplace_back(
        "MAKEFLAGS", isParallel() ? "-j" + std::to_string(job.options.threads) : "");
    command.environment.emplace_back("MAKELEVEL", "0");
    if (mode == Mode::Trace || mode == Mode::Hook)
      llvm::append_range(command.environment, tracing);
    if (hook)
      command.converse = [&](Child &child) { serve(child, hook); };
    ProcessResult result = runProcess(job, command);
    isSetUp = isSetUp || hasWorked(mode, result);
    return result;
  }

  void serve(Child &child, const CompileHook &hook) const {
    ParserCompile known;
    known.source = compile.mainPath;
    known.parserPath = compile.parserPath;
    known.isCxx = compilesCxx(compile);
    shims.serve(child, [&](const Command &command) {
      return runWithHook(job, command, known, parserMarker, hook);
    });
  }

  bool hasRunBison(Mode mode) const {
    // A stock grammar has no marker. The build may rename it, which only the probe can tell.
    const std::string name = probed ? "" : stemOf(realPath(grammar.file->path));
    return shims.bisonRun(mode == Mode::Stock ? name : parserMarker).has_value();
  }

  bool hasWorked(Mode mode, const ProcessResult &result) const {
    if (!hasRunBison(mode))
      return false;
    if (mode == Mode::Probe)
      return shims.probedCompile().has_value();
    return result.succeeded() && (mode == Mode::Stock || shims.hasCompiledTraced());
  }

  std::string grammarTemplate() const {
    const std::string &path = grammar.file->path;
    for (const std::string &source : {path + ".in", path + ".m4"})
      if (isRegularFile(source))
        return source;
    return {};
  }

  Failure buildFailure(const std::string &name, const ProcessResult &result) const {
    Failure failure = stepFailure(name + " failed", result, project.userPaths(),
                                  [&](const std::string &file) { return project.userFile(file); });
    for (const std::string &directory : project.droppedBuilds())
      failure.diagnostics.push_back(note(
          {},
          "CMake configured " + directory +
              " in another place, so its cache was not copied; have the command run cmake first"));
    if (const Words undefined = undefinedSymbols(result); !undefined.empty())
      failure.diagnostics[0] = error({}, name + " failed: " + describeUndefined(undefined));
    const bool lacksFile = !matchPattern("No such file|No rule|no makefile", result.errors).empty();
    if (lacksFile && options.root.empty())
      failure.diagnostics.push_back(note({}, "it ran in a copy of the grammar's directory; if the "
                                             "project is larger, name its top with --root"));
    return failure;
  }

  Failure explain(Mode mode, const std::string &text, const ProcessResult &result) const {
    const std::string &path = grammar.file->path, name = describeBuild();
    const std::string tail = outputTail(result, project.userPaths());
    const auto failure = [&](const std::string &message, const std::string &advice) {
      return Failure(Failure::Kind::BadInput, {error({}, message, tail), note({}, advice)});
    };
    const std::optional<SeenCompile> seen = shims.probedCompile();
    if (!hasRunBison(mode) &&
        (shims.hasRunByacc() || (seen && StringRef(seen->parserText).contains("YYBYACC")) ||
         !matchPattern("(^|[ /])byacc[ :]", result.output + result.errors).empty()))
      return failure(name + " makes the parser with byacc, and yacc-fill can trace only Bison's",
                     "have it call Bison, as in --build \"make YACC='bison -y'\"; byacc can "
                     "build the result afterwards");
    if (!project.holdsGrammar(text) && !hasRunBison(mode))
      return failure(name + " overwrites " + path + ", so that grammar is itself generated",
                     "give " +
                         (grammarTemplate().empty() ? "the file that it is generated from"
                                                    : grammarTemplate()) +
                         " instead");
    if (mode == Mode::Probe && StringRef(result.output + result.errors).contains(parserMarker))
      return Failure::badInput({},
                               name + " compiles the parser with a compiler that cannot be watched",
                               "Have it find the compiler on PATH, as in --build 'make CC=clang'.");
    if (!result.succeeded())
      return buildFailure(name, result);
    if (hasRunBison(mode))
      return failure(name + " ran Bison on " + path + ", but never compiled the parser",
                     "give a command that builds the whole program");
    const Words shipped = project.generatedFiles();
    return failure(name + " never ran Bison on " + path,
                   shipped.empty()
                       ? "give a command that generates the parser and builds the program"
                       : "it may use " + shipped[0] +
                             " as it is; give a command that generates the parser again, "
                             "which may need a switch such as --enable-maintainer-mode");
  }

  Job &job;
  const Grammar grammar;
  const BuildOptions options;
  ProjectCopy project;
  const Shims shims;
  Runner runner;
  bool isCautious = false; ///< Serial, from a fresh copy, and optimised as the project wants.
  bool isSetUp = false;    ///< The command has configured the copy.
  bool canSkipBison = false;
  bool hasOwnHeader = false; ///< The copy's is that of the user's grammar, and not of a repair.
  Environment tracing;
  // What the probe saw.
  std::optional<TranslationUnit> probed;
  SeenCommand bison;
  SeenCompile compile;
  Substitutions substitutions;
};

} // namespace

std::unique_ptr<Builder> makeForeignBuilder(Job &job, const Grammar &grammar,
                                            const BuildOptions &options) {
  return std::make_unique<ForeignBuilder>(job, grammar, options);
}

} // namespace yf::build
