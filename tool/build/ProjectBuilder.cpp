// The project's own build, for a call with --build. It runs once to show how it generates and
// compiles the parser, and then once for each program.
#include "build/BisonReplay.h"
#include "build/BuildFailure.h"
#include "build/CodeText.h"
#include "build/ConfigureSteps.h"
#include "build/Generators.h"
#include "build/GrammarReading.h"
#include "build/ProjectCopy.h"
#include "build/ProjectDiagnosis.h"
#include "build/Runner.h"
#include "build/Shims.h"
#include "grammar/Template.h"
#include "support/Files.h"

#include <llvm/ADT/StringExtras.h>

namespace yf::build {
namespace {

using Mode = Shims::Mode;

bool compilesCxx(const SeenCompile &compile) {
  const Words &words = compile.command.arguments;
  const std::string program = baseName(compile.command.program);
  return contains(program, "++") || program == "cc1plus" ||
         kindOf(compile.mainPath) == FileKind::Cxx || llvm::is_contained(words, "-xc++") ||
         llvm::is_contained(words, "c++");
}

class ProjectBuilder : public Builder {
public:
  ProjectBuilder(Job &job, Grammar given, const BuildOptions &options)
      : job(job), grammar(std::move(given)), options(options),
        project(job, grammar.file, options.root), shims(job),
        runner(job, options, project.directory(), stemOf(withoutTemplateSuffix(grammar.file->path)),
               project.originalNames()) {
    if (!options.cflags.empty() || !options.ldflags.empty())
      job.log.report(warning({}, "--cflags and --ldflags do not reach a project's own build",
                             "Put them in the command, as in --build 'make CFLAGS=-g'."));
    if (const std::string source = diagnosis.grammarTemplate(); !source.empty())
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
    unit.parserText = replayBison(job, splicer, grammar, bison, compile,
                                  substitute(text, substitutions), directory);
    if (isFirst)
      canSkipBison = canSplice =
          !isTemplate(grammar.file->path) && isSameParser(unit.parserText, compile);
    // In case the build has removed its own header.
    append(unit.flags, {"-idirafter", directory});
    unit.userPaths = project.userPaths();
    return unit;
  }

  std::unique_ptr<Executable> buildInstrumented(const std::string &text,
                                                const CompileHook &hook) override {
    hook ? buildWithHook(text, hook) : build(Mode::Trace, traced(text));
    return runner.keepProgram(true);
  }

  std::unique_ptr<Executable> buildStock(const std::string &text) override {
    const auto start = std::chrono::system_clock::now();
    build(Mode::Stock, probed ? text : withPrologue(text, Shims::markerLine(Mode::Stock)));
    std::unique_ptr<Executable> program = runner.keepProgram(false);
    // Otherwise the trace of a run has shown that the program is of the grammar.
    if (probed || hasCheckedProgram)
      return program;
    const bool hasSeenCompile = shims.hasCompiledParser();
    if (const std::string old = runner.programOlderThan(start); !old.empty())
      checkProgramIsMade(old);
    if (!hasSeenCompile)
      checkParserIsCompiled(text);
    hasCheckedProgram = true;
    return program;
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
  void buildWithHook(const std::string &text, const CompileHook &hook) {
    if (!probed)
      probe(grammar.file->text);
    announceBuild();
    const std::string variant = traced(text);
    const std::string given = canSplice ? splicer.outlineOf(variant) : variant;
    const CompileHook splicing = [&](const ParserCompile &asked) {
      if (given != variant)
        swapIn(asked.parserPath, splicer.spliceInto(readGenerated(asked.parserPath), variant),
               std::filesystem::last_write_time(asked.parserPath));
      return hook(asked);
    };
    if (canSkipBison && hasOwnHeader && !isCautious && buildPastBison(variant, given, splicing))
      return;
    const ProcessResult result = attempt(Mode::Hook, given, splicing);
    if (!hasWorked(Mode::Hook, result))
      throw LinkFailure(diagnosis.explain(given, result, hasRunBison(Mode::Hook)).diagnostics,
                        undefinedSymbols(result));
  }

  std::string traced(const std::string &text) {
    if (tracing.empty())
      tracing = tracingEnvironment(job, probed ? bison.program : requireTool(Tool::Bison)[0]);
    return withPrologue(withRuntime(job, text), Shims::markerLine(Mode::Trace));
  }

  /// A build that compares contents, as SCons does, rightly leaves a program that would not change.
  void checkProgramIsMade(const std::string &program) {
    announceBuild();
    removeTree(program);
    runBuild(Mode::Stock, {});
    if (!isRegularFile(program))
      throw Failure::badInput({},
                              diagnosis.describeBuild() + " did not make " + baseName(program) +
                                  " anew, so that is not a program of this grammar",
                              "Give a command that builds the whole program.");
  }

  /// No shim has seen that, as when the parser is included. But any compiler refuses a probe.
  void checkParserIsCompiled(const std::string &text) {
    announceBuild();
    const std::string marked = withPrologue(text, Shims::markerLine(Mode::Probe));
    if (const ProcessResult result = attempt(Mode::Probe, marked); result.succeeded())
      throw diagnosis.explain(marked, result, hasRunBison(Mode::Probe));
  }

  void probe(const std::string &text) {
    const std::string marked =
        withPrologue(hideInnerAngles(text, grammar), Shims::markerLine(Mode::Probe));
    build(Mode::Probe, marked);
    bison = shims.bisonRun(parserMarker).value();
    compile = shims.probedCompile().value();
    requireRecentBison(job, bison.program);
    grammar = withBisonFlags(job, grammar, options.bisonFlags,
                             confineBisonFlags(bison.arguments, bison.directory));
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
    append(unit.flags, compile.standard);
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
    if (!shims.divertsAll() && hasBypassedShims(mode, result)) {
      job.log.verbose("the build calls a tool past PATH; watching all that it starts");
      shims.divertAll();
      if (!hasWorked(mode, result))
        result = attempt(mode, text);
    }
    const bool tookShortcut = isParallel() || mode != Mode::Probe;
    if (!hasWorked(mode, result) && !isCautious && tookShortcut) {
      job.log.verbose("the build failed; trying it serially in a fresh copy");
      isCautious = true;
      result = attempt(mode, text);
      isCautious = hasWorked(mode, result);
    }
    if (!hasWorked(mode, result))
      throw diagnosis.explain(text, result, hasRunBison(mode));
  }

  bool hasBypassedShims(Mode mode, const ProcessResult &result) const {
    const std::optional<SeenCommand> run = shims.bisonRun(parserMarker);
    if (!run)
      return !hasRunBison(mode) && project.holdsNewParser();
    // Its shim would have kept Bison's warnings from being errors.
    const auto makesErrors = [](const std::string &flag) {
      return hasMatch("^(-W|--warn).*error", flag);
    };
    return mode == Mode::Probe &&
           (showsMarker(result) || (!llvm::is_contained(run->arguments, "-Wnone") &&
                                    llvm::any_of(run->arguments, makesErrors)));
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
      isConfigured = false;
    }
    project.writeGrammar(text);
    hasOwnHeader = mode != Mode::Stock;
    return runBuild(mode, hook);
  }

  /// Makes the parser look new, and the grammar no newer. The build then sees no new header, and
  /// makes only what depends on the parser. One rule may both run Bison and compile, so we make the
  /// real parser only once it is to be compiled. False if the build has ignored the parser.
  bool buildPastBison(const std::string &text, const std::string &outline,
                      const CompileHook &hook) {
    project.writeParser(compile.parserPath, compile.parserText, outline);
    bool isMade = false;
    std::exception_ptr refusal;
    const ProcessResult result = runBuild(Mode::Hook, [&](const ParserCompile &asked) {
      try {
        if (!std::exchange(isMade, true) && !hasRunBison(Mode::Hook))
          project.writeParser(compile.parserPath, makeParser(text), outline);
      } catch (const Failure &) {
        // The build must end by itself, or it may leave half an object behind.
        refusal = std::current_exception();
      }
      return refusal ? ProcessResult{ProcessResult::End::Exited, 1} : hook(asked);
    });
    if (refusal)
      std::rethrow_exception(refusal);
    if (!result.succeeded() && shims.hasCompiledParser())
      throw LinkFailure(diagnosis.buildFailure(result).diagnostics, undefinedSymbols(result));
    const bool isBuilt = result.succeeded() && shims.hasCompiledParser();
    canSkipBison = isBuilt && !hasRunBison(Mode::Hook);
    isConfigured |= isBuilt;
    return isBuilt;
  }

  std::string makeParser(const std::string &text) {
    const std::string directory = job.makeDirectory("bison");
    const std::string parser =
        replayBison(job, splicer, grammar, bison, compile, text, directory, tracing);
    removeTree(directory);
    return withLinesOfBuild(parser, compile);
  }

  ProcessResult runBuild(Mode mode, const CompileHook &hook) {
    PathMap moves;
    for (const std::string &name : project.originalNames())
      moves.add(name, project.directory());
    // C99's inline functions may link only when optimised.
    const std::string line =
        isConfigured ? withoutConfigureSteps(options.buildCommand) : options.buildCommand;
    Command command{shellCommand(moves.apply(line)), project.directory(),
                    shims.startBuild(mode, isCautious ? "-w" : "-w -O0")};
    // This also keeps out the flags of a make that is running us.
    command.environment.emplace_back(
        "MAKEFLAGS", isParallel() ? "-j" + std::to_string(job.options.threads) : "");
    command.environment.emplace_back("MAKELEVEL", "0");
    command.environment.emplace_back(variantVariable, project.grammarPath());
    if (mode == Mode::Trace || mode == Mode::Hook)
      llvm::append_range(command.environment, tracing);
    if (hook)
      command.converse = [&](Child &child) { serve(child, hook); };
    ProcessResult result = runProcess(job, command);
    if (!result.succeeded() && shims.hasRunParser() && undefinedSymbols(result).empty())
      forgiveOwnRun(result);
    isConfigured = isConfigured || hasWorked(mode, result);
    return result;
  }

  /// The program has been made by then, and the last build shows whether the rest works.
  void forgiveOwnRun(ProcessResult &result) {
    if (!std::exchange(hasFailedInOwnRun, true))
      job.log.report(warning({},
                             diagnosis.describeBuild() +
                                 " runs the parser and then fails, as it may while a hole is open "
                                 "or an action is wrong; going on with what it has made",
                             "If that is too little, name a target that only builds the program."));
    result = {};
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
    // A stock grammar has a marker only if no probe has shown that the build reads it.
    return shims.bisonRun(mode == Mode::Stock && probed ? "" : parserMarker).has_value();
  }

  bool hasWorked(Mode mode, const ProcessResult &result) const {
    if (!hasRunBison(mode))
      return false;
    if (mode == Mode::Probe)
      return shims.probedCompile().has_value();
    return result.succeeded() && (mode == Mode::Stock || shims.hasCompiledParser());
  }

  Job &job;
  Grammar grammar;
  const BuildOptions options;
  ProjectCopy project;
  Shims shims;
  const ProjectDiagnosis diagnosis{grammar.file->path, options, project, shims};
  Runner runner;
  bool isCautious = false;   ///< Serial, from a fresh copy, and optimised as the project wants.
  bool isConfigured = false; ///< The command has configured the copy.
  bool canSplice = false;    ///< The build compiles just what Bison makes of the grammar.
  bool canSkipBison = false, hasFailedInOwnRun = false, hasCheckedProgram = false;
  bool hasOwnHeader = false; ///< The copy's is that of the user's grammar, and not of a repair.
  Environment tracing;
  BisonSplicer splicer;
  // What the probe saw.
  std::optional<TranslationUnit> probed;
  SeenCommand bison;
  SeenCompile compile;
  Substitutions substitutions;
};

} // namespace

std::unique_ptr<Builder> makeProjectBuilder(Job &job, const Grammar &grammar,
                                            const BuildOptions &options) {
  return std::make_unique<ProjectBuilder>(job, grammar, options);
}

} // namespace yf::build
