// Our own build of a grammar and the listed sources, for a call without --build.
#include "build/BuildFailure.h"
#include "build/Generators.h"
#include "build/Neighbours.h"
#include "build/Runner.h"
#include "build/SourceBuild.h"
#include "build/TreeCopy.h"
#include "grammar/Template.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <utility>

namespace yf::build {
namespace {

class OwnBuilder : public Builder {
public:
  OwnBuilder(Job &job, Grammar given, const BuildOptions &options)
      : job(job), grammar(std::move(given)), options(options),
        directory(realPath(job.makeDirectory("program"))), name(stemOf(grammar.file->path)),
        runner(job, options, directory, name, {}),
        current(makeSourceBuild(job, grammar, options, false)) {
    addPrintingMain();
    if (options.runsNeedRoot)
      copyTree(job, {realPath(options.rootFor(grammar.file->path))}, directory);
  }

  TranslationUnit generate(const std::string &text) override { return current->generate(text); }

  std::unique_ptr<Executable> buildInstrumented(const std::string &text,
                                                const CompileHook &hook) override {
    if (tracing.empty())
      tracing = tracingEnvironment(job, requireTool(Tool::Bison)[0]);
    build(withRuntime(job, text), tracing, hook);
    return runner.keepProgram(true);
  }

  std::unique_ptr<Executable> buildStock(const std::string &text) override {
    try {
      build(text, {}, {});
    } catch (const Failure &failure) {
      if (failure.kind != Failure::Kind::BadInput || !switchToCxx())
        throw;
      build(text, {}, {});
    }
    return runner.keepProgram(false);
  }

  bool switchToCxx() override {
    if (hasBuilt || std::exchange(hasTriedCxx, true) || current->sourceSet().units[0].isCxx ||
        !findTool(Tool::Cxx))
      return false;
    std::vector<Edit> blanks;
    for (const HoleUse &hole : grammar.holes)
      if (const Range action = grammar.actions[hole.action].range;
          blanks.empty() || !(blanks.back().range == action))
        blanks.push_back({action, "{}"});
    const std::string text = applyEdits(grammar.file->text, blanks);
    if (current->compiles(text))
      return false;
    std::unique_ptr<SourceBuild> asCxx = makeSourceBuild(job, grammar, options, true);
    isCxx = asCxx->compiles(text);
    if (isCxx)
      current = std::move(asCxx);
    return isCxx;
  }

  Words lexerSources() override {
    Words flexFiles, others;
    for (const Unit &unit : llvm::drop_begin(current->sourceSet().units))
      (unit.kind == FileKind::Flex ? flexFiles : others).push_back(unit.file->path);
    append(flexFiles, others);
    return flexFiles;
  }

  bool setConfined(bool isConfined) override { return runner.setConfined(isConfined); }

  const Grammar &originalGrammar() const override { return grammar; }

  Words bisonCommand() override {
    Words command = requireTool(Tool::Bison);
    append(command, definitionFlags(options.bisonFlags));
    return command;
  }

private:
  void build(const std::string &text, const Environment &environment, const CompileHook &hook) {
    ++job.costs.builds;
    const std::string program = directory + "/" + name;
    removeTree(program);
    const auto link = [&](SourceBuild &sources) {
      sources.build(text, environment, hook, program);
    };
    try {
      try {
        link(*current);
      } catch (LinkFailure &failure) {
        if (!addNeighbours(failure, link))
          throw;
      }
    } catch (Failure &failure) {
      if (failure.kind == Failure::Kind::BadInput)
        suggestProjectBuild(grammar.file->path, failure.diagnostics);
      throw;
    }
    if (!std::exchange(hasBuilt, true))
      mentionUnusedMain();
  }

  Words unusedMains() const {
    const SourceSet &sources = current->sourceSet();
    return sources.defines("main") || !sources.linkInputs.empty()
               ? Words()
               : filesDefining(sources, {"main"}, {});
  }

  /// A main that only calls the parser shows nothing if the actions only build a tree.
  void addPrintingMain() {
    const CodeText rules(grammar.file->slice(grammar.rulesSection));
    const Words mains = rules.matches("[Pp]rint|put|cout|[Ww]rite|[Ee]mit|[Ss]how|[Dd]ump")
                            ? Words()
                            : unusedMains();
    if (mains.empty() || !CodeText(readFile(mains[0])->text).matches("parse *\\("))
      return;
    job.log.info("also building " + mains[0] + ", from beside the grammar, for its main");
    append(options.sources, mains);
    current = makeSourceBuild(job, grammar, options, isCxx);
  }

  void mentionUnusedMain() const {
    for (const std::string &path : unusedMains())
      job.log.info("using a main that only calls the parser; to use the one in " + path +
                   ", list that file after the grammar");
  }

  /// Adds the files beside the grammar that define what is missing, and what those need in turn.
  /// If the program still does not build, it adds none, and the failure says why.
  bool addNeighbours(LinkFailure &failure, const std::function<void(SourceBuild &)> &link) {
    BuildOptions wider = options;
    std::unique_ptr<SourceBuild> attempt;
    Words added;
    const Words wanted = failure.undefined;
    for (Words missing = wanted;;) {
      const Words more =
          filesDefining((attempt ? attempt : current)->sourceSet(), missing, unusable);
      if (more.empty()) {
        llvm::append_range(failure.diagnostics, whyUnusable);
        return false;
      }
      append(added, more);
      append(wider.sources, more);
      try {
        attempt = makeSourceBuild(job, grammar, wider, isCxx);
        link(*attempt);
        break;
      } catch (const LinkFailure &next) {
        missing = next.undefined;
        // No candidate is to be blamed for a name that a neighbour defines.
        Words unresolved;
        llvm::copy_if(wanted, std::back_inserter(unresolved),
                      [&](auto &name) { return llvm::is_contained(missing, name); });
        if (!unresolved.empty())
          failure.undefined = unresolved;
        failure.diagnostics = next.diagnostics;
        failure.diagnostics.push_back(
            note({}, "this is with " + llvm::join(added, ", ") + " added"));
      } catch (const Failure &next) {
        if (next.kind != Failure::Kind::BadInput)
          throw;
        for (const std::string &path : more)
          if (more.size() == 1 || contains(next.what(), path))
            unusable.push_back(path);
        llvm::erase_if(failure.undefined, [&](const std::string &symbol) {
          return !filesDefining(current->sourceSet(), {symbol}, unusable).empty();
        });
        failure.diagnostics = next.diagnostics;
        failure.diagnostics.push_back(
            note({}, llvm::join(more, ", ") + " was added because " + describeUndefined(missing)));
        whyUnusable = failure.diagnostics;
        return false;
      }
    }
    job.log.info("also building " + llvm::join(added, ", ") + ", from beside the grammar");
    options = std::move(wider);
    current = std::move(attempt);
    return true;
  }

  Job &job;
  const Grammar grammar;
  BuildOptions options;
  const std::string directory, name; ///< Of the program.
  Runner runner;
  Environment tracing;
  bool hasBuilt = false, hasTriedCxx = false, isCxx = false;
  Words unusable;          ///< Files beside the grammar that do not compile.
  Diagnostics whyUnusable; ///< The build that found it out may have had its errors set aside.
  std::unique_ptr<SourceBuild> current;
};

} // namespace

std::unique_ptr<Builder> makeBuilder(Job &job, const Grammar &grammar,
                                     const BuildOptions &options) {
  if (!options.buildCommand.empty())
    return makeProjectBuilder(job, grammar, options);
  if (isTemplate(grammar.file->path)) {
    const std::vector<Range> placeholders = findPlaceholders(grammar.file->text);
    throw Failure::badInput(placeholders.empty() ? Location::whole(grammar.file)
                                                 : grammar.at(placeholders[0]),
                            "this is a template, which only the project's own build can make into "
                            "a grammar; give that build with --build");
  }
  return std::make_unique<OwnBuilder>(job, grammar, options);
}

} // namespace yf::build
