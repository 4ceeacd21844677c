#include "driver/Pipeline.h"

#include "builder/Neighbours.h"
#include "driver/FirstLook.h"
#include "driver/Gather.h"
#include "driver/LexerMistakes.h"
#include "driver/Output.h"
#include "driver/Verify.h"
#include "program/Trial.h"
#include "repair/Repair.h"
#include "spec/Match.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf {
namespace {

class Pipeline {
public:
  Pipeline(Job &job, const Options &options, Report &report)
      : job(job), options(options), report(report) {}

  std::string run() {
    read();
    try {
      std::string result = options.repair ? mend() : grammar.holes.empty() ? test() : fill();
      saveExamples();
      return result;
    } catch (Failure &failure) {
      addAdvice(failure);
      report.examples = examples.size();
      savePartial(failure);
      // Answers that a person has given must survive a Ctrl-C.
      if (explorer && oracle && !suite)
        examples = explorer->answers();
      saveExamples();
      throw;
    }
  }

private:
  void read() {
    Job::Phase phase(job, "read");
    BuildOptions build = options.build;
    SourcePtr file = readFile(options.grammarPath);
    if (options.hasOracle())
      oracle = options.ask ? makePersonOracle(job)
                           : makeCommandOracle(job, options.oracleCommand, build.runTimeout);
    examples = gatherExamples(job, options, *file, oracle.get());
    for (const Example &example : examples)
      for (const auto &variable : example.input.context)
        build.contextNames.push_back(variable.first);
    for (const Variation &variation : options.explore.variations)
      build.contextNames.push_back(variation.name);
    std::sort(build.contextNames.begin(), build.contextNames.end());
    build.contextNames.erase(std::unique(build.contextNames.begin(), build.contextNames.end()),
                             build.contextNames.end());
    if (options.synth.engine == Engine::Cvc5)
      requireTool(Tool::Cvc5);
    grammar = readGrammar(job, file, build.bisonFlags, true);
    builder = makeBuilder(job, grammar, build);
  }

  void instrument() {
    {
      Job::Phase phase(job, "type");
      job.log.progress("finding the types of the holes");
      AnalysisOptions analysis{options.use};
      if (!options.dslPath.empty())
        analysis.dsl = readTextFile(options.dslPath);
      sketch = analyze(job, grammar, *builder, analysis);
    }
    program = std::make_unique<Program>(job, *sketch, *builder);
    explorer =
        std::make_unique<Explorer>(job, *sketch, *program, *builder, examples, options.explore);
  }

  /// Stops at once for what no search can mend.
  void lookFirst(Program &built, const Sketch &analysed) {
    Job::Phase phase(job, "trace");
    constexpr size_t sampleSize = 64;
    std::vector<Example> sample;
    for (size_t i = 0; i < examples.size(); i += examples.size() / sampleSize + 1)
      sample.push_back(examples[i]);
    job.log.progress("running " + plural(sample.size(), "example"));
    const FirstLook look{grammar, sample, options.repair, options.synth.exact, root()};
    const RunFirst run = [&](const Stimulus &input) {
      Trial trial = runTrial(built, analysed, {}, input);
      return FirstRun{std::move(trial.process), std::move(trial.reductions), trial.wasTraced,
                      trial.hadSyntaxError};
    };
    const std::vector<FirstRun> runs = makeFirstRuns(job, look, *builder, run);
    try {
      lookBeforeSearching(job, look, runs, run);
    } catch (const Failure &) {
      size_t failing = 0;
      for (size_t i = 0; i < runs.size(); ++i)
        failing += match(sample[i], runs[i].process, look.exact) == Match::No;
      // A repair that gets further counts all of the examples itself.
      if (options.repair)
        job.log.info(describeFailureCount(failing, sample.size()));
      throw;
    }
  }

  void addAdvice(Failure &failure) const {
    Diagnostics &said = failure.diagnostics;
    if (failure.kind == Failure::Kind::NoAnswer || failure.kind == Failure::Kind::TimedOut) {
      const Diagnostics mistakes = findLexerMistakes(grammar, builder->lexerSources());
      said.insert(said.end(), mistakes.begin(), mistakes.end());
    } else if (options.build.buildCommand.empty() && endsWith(failure.what(), "file not found")) {
      suggestProjectBuild(options.grammarPath, said);
    }
  }

  std::string root() const { return options.build.rootFor(options.grammarPath); }

  std::string fill() {
    instrument();
    FillResult filled = oracle ? learnFromOracle() : learnFromExamples();
    report.refutations = filled.solution.refutations;
    report.coverage = measureCoverage(sketch->grammar, filled.synthesizer->reductions());
    job.log.verbose("the examples cover " + report.coverage->describe());
    recordHoles(filled.solution);
    std::string result = applyEdits(grammar.file->text, fillEdits(*sketch, filled.solution.terms));
    reportDoubts(std::move(filled.rivals), std::move(filled.solution.unchecked));
    job.renewDeadline();
    prove(result, "the code that was found passes in the instrumented parser but not in the real "
                  "one; the program may depend on the order of evaluation or on unset memory");
    job.log.report(droppedArgumentNotes(*sketch, filled.solution.terms));
    if (const std::string summary = describeHoles(); !summary.empty())
      job.log.info(summary);
    job.log.info("filled " + plural(report.holes.size(), "hole") + "; " + describeProof());
    return result;
  }

  FillResult learnFromExamples() {
    FillResult filled;
    filled.synthesizer = std::make_unique<Synthesizer>(job, *sketch, *program, options.synth);
    filled.synthesizer->build();
    lookFirst(*program, *sketch);
    filled.synthesizer->addExamples(examples);
    showTraces(*filled.synthesizer);
    try {
      filled.solution = filled.synthesizer->solve();
    } catch (Failure &failure) {
      if (auto *unreached = dynamic_cast<UnreachedHoles *>(&failure))
        explorer->suggestInputs(*unreached);
      keepSolvedHoles(filled.synthesizer->partialSolution(), failure);
      throw;
    }
    Job::Phase phase(job, "rivals");
    job.log.progress("looking for rivals");
    try {
      filled.rivals = explorer->findRivals(filled.solution, filled.synthesizer->alternatives());
    } catch (const Failure &failure) {
      if (failure.kind != Failure::Kind::TimedOut)
        throw;
      filled.solution.unchecked.push_back(
          warning({}, "the check for rivals was cut short, as time ran out"));
    }
    return filled;
  }

  FillResult learnFromOracle() {
    lookFirst(*program, *sketch);
    Job::Phase phase(job, "oracle");
    FillResult filled = explorer->learn(*oracle, options.synth);
    showTraces(*filled.synthesizer);
    examples = filled.examples;
    // The search held only the answers that it had failed, and the others may check more.
    if (!filled.solution.unchecked.empty()) {
      filled.synthesizer->addExamples(examples);
      filled.solution = filled.synthesizer->solve();
    }
    if (!options.saveExamplesPath.empty())
      suite = explorer->selectSuite(filled, options.synth);
    return filled;
  }

  void recordHoles(const Solution &solution) {
    solved = solution.terms;
    for (size_t i = 0; i < sketch->holes.size(); ++i)
      if (const Hole &hole = sketch->holes[i]; solution.terms[i])
        report.holes.push_back({hole.name, describeTerm(*sketch, hole, *solution.terms[i]),
                                solution.engines[i], sketch->locate(hole)});
  }

  void keepSolvedHoles(const Solution &solution, Failure &failure) {
    recordHoles(solution);
    if (!report.holes.empty())
      failure.diagnostics.push_back(
          note({},
               "so far, " + plural(report.holes.size(), "hole") + " had code" +
                   (options.partialPath.empty() ? ", which --partial FILE would keep" : ""),
               describeHoles()));
  }

  void savePartial(const Failure &failure) const {
    if (!options.partialPath.empty() && failure.kind != Failure::Kind::BadInput)
      writeOutput(options.partialPath,
                  solved.empty() ? grammar.file->text
                                 : applyEdits(grammar.file->text, fillEdits(*sketch, solved)));
  }

  void showTraces(Synthesizer &synthesizer) {
    if (!options.trace)
      return;
    std::string text = synthesizer.describeTraces();
    job.log.always(text.substr(0, text.size() - 1));
  }

  /// A grammar with no holes has only to pass.
  std::string test() {
    if (oracle) {
      constexpr size_t questions = 200;
      constexpr size_t questionsForPeople = 8;
      instrument();
      explorer->survey(*oracle, options.ask ? questionsForPeople : questions);
      examples = explorer->answers();
    }
    prove(grammar.file->text, "the grammar has no holes; if an action is wrong, try --repair");
    job.log.info("no holes to fill; " + describeProof());
    return grammar.file->text;
  }

  std::string mend() {
    Repair repaired;
    {
      Job::Phase phase(job, "repair");
      repaired =
          repair(job, grammar, *builder, examples,
                 {options.use, options.build.bisonFlags, options.synth.exact, options.synth.engine,
                  options.explore, oracle.get(),
                  [&](Program &built, const Sketch &analysed) { lookFirst(built, analysed); }});
    }
    for (const Fix &fix : repaired.fixes) {
      RepairEdit &edit = report.edits.emplace_back(RepairEdit{fix.where, fix.before, fix.after});
      for (size_t example : fix.examples)
        edit.fixes.push_back(describe(examples[example].input));
    }
    reportDoubts(std::move(repaired.rivals), std::move(repaired.unchecked));
    job.renewDeadline();
    prove(repaired.text, "the repair passes in the instrumented parser but not in the real one");
    for (const Fix &fix : repaired.fixes) {
      std::string text = render(describeFix(fix, examples));
      job.log.info(text.substr(0, text.find_last_not_of('\n') + 1));
    }
    job.log.report(repaired.notes);
    job.log.info((repaired.fixes.empty()
                      ? "nothing to repair"
                      : "repaired with " + plural(repaired.fixes.size(), "edit")) +
                 "; " + describeProof());
    return repaired.text;
  }

  void reportDoubts(Diagnostics rivals, Diagnostics unchecked) {
    report.rivals = rivals;
    report.unchecked = unchecked;
    const bool refuses =
        (options.strict && !rivals.empty()) || (options.noGuess && !unchecked.empty());
    const auto refuse = [](Diagnostics &doubts) {
      for (Diagnostic &doubt : doubts)
        doubt.severity = doubt.severity == Severity::Warning ? Severity::Error : doubt.severity;
    };
    if (options.strict)
      refuse(rivals);
    if (options.noGuess)
      refuse(unchecked);
    llvm::append_range(rivals, unchecked);
    if (refuses)
      throw Failure(Failure::Kind::NoAnswer, rivals);
    job.log.report(rivals);
  }

  void prove(const std::string &result, const std::string &ifItFails) {
    report.examples = examples.size();
    Verdict verdict = verify(job, *builder, result, examples, options.synth.exact, root());
    job.log.progress("");
    if (verdict.failureCount > 0) {
      if (!verdict.isOnlyPresentation)
        verdict.failures.push_back(note({}, std::to_string(verdict.failureCount) + " of " +
                                                plural(examples.size(), "example") +
                                                " failed: " + ifItFails));
      throw Failure(Failure::Kind::NoAnswer, verdict.failures);
    }
    report.neededSlack = verdict.usedSlack;
    if (verdict.usedSlack)
      slackNote = "some expected numbers match only as the printed ones rounded or truncated, "
                  "first for " +
                  describe(verdict.usedSlack->input);
  }

  std::string describeProof() const {
    return "built with stock Bison, it meets " +
           std::string(examples.size() == 1 ? "the " : "all ") +
           plural(examples.size(), "example") + (slackNote.empty() ? "" : "\n" + slackNote);
  }

  std::string describeHoles() const {
    size_t width = 0;
    for (const FilledHole &hole : report.holes)
      width = std::max(width, hole.where.brief().size() + hole.name.size());
    std::string text;
    for (const FilledHole &hole : report.holes)
      text += (text.empty() ? "" : "\n") + hole.where.brief() + ": ??" + hole.name +
              std::string(width - hole.where.brief().size() - hole.name.size(), ' ') + " = " +
              hole.code + "  [" + engineName(hole.engine) + "]";
    return text;
  }

  void saveExamples() {
    if (!options.saveExamplesPath.empty() && !examples.empty())
      writeOutput(options.saveExamplesPath,
                  formatExamples(suite ? *suite : examples, options.synth.exact));
  }

  Job &job;
  const Options &options;
  Report &report;
  std::vector<Example> examples;
  std::optional<std::vector<Example>> suite; ///< Fewer examples that give the same result.
  std::unique_ptr<Oracle> oracle;
  Grammar grammar;
  std::unique_ptr<Builder> builder;
  std::unique_ptr<Sketch> sketch;
  std::unique_ptr<Program> program;
  std::unique_ptr<Explorer> explorer;
  Completion solved; ///< Also where the job has failed.
  std::string slackNote;
};

} // namespace

std::string runPipeline(Job &job, const Options &options, Report &report) {
  return Pipeline(job, options, report).run();
}

} // namespace yf
