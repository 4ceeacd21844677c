#include "driver/Session.h"

#include "build/GrammarReading.h"
#include "driver/Output.h"
#include "driver/Verify.h"
#include "dsl/Dsl.h"
#include "explain/MissingTypes.h"
#include "oracle/OldGrammar.h"
#include "spec/Corpus.h"
#include "spec/InputFile.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf::driver {
namespace {

/// Those of -e. Throws if there is none, and nothing else to judge by.
std::vector<Example> readGivenExamples(const Options &options, const SourceFile &grammar) {
  std::vector<Example> examples = readExamples(options.examplePaths, grammar);
  if (options.verbatim)
    for (Example &example : examples)
      example = madeVerbatim(std::move(example), options.build.rootFor(grammar.path));
  if (examples.empty() && options.inputPatterns.empty() && !options.hasOracle() &&
      !options.hasTest())
    throw Failure::badInput({}, "there is no example in " + quote(options.examplePaths.at(0)));
  return examples;
}

/// Those of --inputs and --test. `oracle` may be null.
void addProjectsTests(Job &job, const Options &options, Oracle *oracle,
                      std::vector<Example> &examples) {
  const std::vector<Stimulus> inputs =
      readInputs(options.inputPatterns, options.build.rootFor(options.grammarPath));
  const bool areForTest = oracle == nullptr || mentionsInputFile(options.build.testCommand);
  if (!areForTest)
    llvm::append_range(examples, answerInputs(job, *oracle, inputs));
  if (options.hasTest())
    llvm::append_range(examples, testsFor(areForTest ? inputs : std::vector<Stimulus>()));
}

/// A repair takes a grammar in which Bison refuses only references, as it may mend those.
Grammar readOrExplain(Job &job, const SourcePtr &file, build::BuildOptions &build,
                      const Options &options) {
  try {
    return build::readForBuild(job, file, build, options.fillMissing);
  } catch (Failure &failure) {
    if (llvm::none_of(failure.diagnostics, [](const Diagnostic &each) {
          return contains(each.message, "has no declared type") ||
                 startsWith(each.message, "integer out of range");
        }))
      throw;
    Grammar grammar = readLrGrammar(job, file, build.bisonFlags).grammar;
    if (options.repair)
      return grammar;
    llvm::append_range(failure.diagnostics, explain::explainRefusedGrammar(grammar, build.sources));
    throw;
  }
}

} // namespace

Session::Session(Job &job, const Options &options, Report &report)
    : job(job), options(options), report(report), build(options.build) {
  Job::Phase phase(job, "read");
  SourcePtr file = readFile(options.grammarPath);
  examples = readGivenExamples(options, *file);
  std::set<std::string> contextNames(build.contextNames.begin(), build.contextNames.end());
  for (const Example &example : examples)
    for (const auto &variable : example.input.context)
      contextNames.insert(variable.first);
  for (const inputs::Variation &variation : options.explore.variations)
    contextNames.insert(variation.name);
  build.contextNames.assign(contextNames.begin(), contextNames.end());
  if (options.synth.engine == judge::Engine::Cvc5)
    requireTool(Tool::Cvc5);
  grammar = readOrExplain(job, file, build, options);
  builder = build::makeBuilder(job, grammar, build);
  if (!options.against.empty())
    oracle =
        std::make_unique<oracle::OldGrammar>(job, options.against, grammar, build, comparison());
  else if (options.hasOracle())
    oracle = options.ask ? makePersonOracle(job)
                         : makeCommandOracle(job, options.oracleCommand, build.runTimeout);
  addProjectsTests(job, options, oracle.get(), examples);
  partialText = file->text;
}

std::unique_ptr<Sketch> Session::analyze() const {
  const Job::Phase phase(job, "type");
  job.log.progress(grammar.holes.empty() ? "reading the actions"
                                         : "finding the types of the holes");
  analysis::AnalysisOptions analysis{options.use, options.avoid};
  if (!options.dslPath.empty())
    analysis.readSpaces = [&](const Grammar &read) {
      return std::make_unique<dsl::Dsl>(readTextFile(options.dslPath), read);
    };
  return analysis::analyze(job, grammar, *builder, analysis);
}

explain::Testbed Session::testbed(const Sketch &sketch, run::Program &program) {
  return {job,      sketch,
          program,  *builder,
          examples, options.synth.exact,
          root(),   options.build.runCommand};
}

void Session::noteCoverage(const Grammar &traced, const std::vector<run::Trial> &traces) const {
  std::vector<std::vector<int>> reductions;
  reductions.reserve(traces.size());
  for (const run::Trial &trace : traces)
    reductions.push_back(trace.reductions);
  report.coverage = inputs::measureCoverage(traced, reductions);
  if (!options.lcovPath.empty())
    writeOutput(options.lcovPath, inputs::formatLcov(traced, reductions));
}

void Session::traceCoverage(const std::string &result) const {
  const Job::TimeLimit limit(job, job.options.timeoutSeconds);
  const Sketch sketch{
      readGrammar(job, std::make_shared<SourceFile>(SourceFile{grammar.file->path, result}),
                  build.bisonFlags, false)};
  run::Program program(job, sketch, *builder);
  program.compile({});
  std::vector<run::Trial> traces(examples.size());
  job.forEach(traces.size(), [&](size_t index) {
    traces[index] = run::runTrial(program, sketch, {}, examples[index].input);
  });
  // The lines are to be those of the user's file, which a long action may have moved.
  noteCoverage(sketch.grammar.rules.size() == grammar.rules.size() ? grammar : sketch.grammar,
               traces);
}

void Session::reportDoubts(Diagnostics rivals, Diagnostics unchecked) const {
  report.rivals = rivals;
  report.unchecked = unchecked;
  const bool refuses =
      (options.strict && !rivals.empty()) || (options.noGuess && !unchecked.empty());
  for (Diagnostic &rival : rivals)
    rival.severity = options.strict ? Severity::Error : rival.severity;
  for (Diagnostic &guess : unchecked)
    guess.severity = options.noGuess ? Severity::Error : guess.severity;
  llvm::append_range(rivals, unchecked);
  if (refuses)
    throw Failure(Failure::Kind::NoAnswer, rivals);
  for (const Diagnostic &doubt : rivals)
    if (doubt.severity != Severity::Note || job.options.level != Log::Level::Quiet)
      job.log.report(doubt);
}

std::string Session::prove(const std::string &result, const std::string &ifItFails) const {
  // An answer that came late must still be proven.
  const Job::TimeLimit limit(job, std::max(job.options.timeoutSeconds, job.secondsLeft()));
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
  return "built with stock Bison, it meets " + std::string(examples.size() == 1 ? "the " : "all ") +
         plural(examples.size(), "example") +
         (verdict.usedSlack ? "\nsome expected numbers match only as the printed ones rounded or "
                              "truncated, first for " +
                                  describe(verdict.usedSlack->input)
                            : "");
}

} // namespace yf::driver
