#include "driver/Session.h"

#include "build/GrammarReading.h"
#include "driver/Gather.h"
#include "driver/Verify.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf::driver {

Session::Session(Job &job, const Options &options, Report &report)
    : job(job), options(options), report(report) {
  Job::Phase phase(job, "read");
  build::BuildOptions build = options.build;
  SourcePtr file = readFile(options.grammarPath);
  if (options.hasOracle())
    oracle = options.ask ? makePersonOracle(job)
                         : makeCommandOracle(job, options.oracleCommand, build.runTimeout);
  examples = gatherExamples(job, options, *file, oracle.get());
  for (const Example &example : examples)
    for (const auto &variable : example.input.context)
      build.contextNames.push_back(variable.first);
  for (const inputs::Variation &variation : options.explore.variations)
    build.contextNames.push_back(variation.name);
  std::sort(build.contextNames.begin(), build.contextNames.end());
  build.contextNames.erase(std::unique(build.contextNames.begin(), build.contextNames.end()),
                           build.contextNames.end());
  if (options.synth.engine == judge::Engine::Cvc5)
    requireTool(Tool::Cvc5);
  grammar = build::readForBuild(job, file, build, options.fillMissing);
  builder = build::makeBuilder(job, grammar, build);
  partialText = file->text;
}

void Session::reportDoubts(Diagnostics rivals, Diagnostics unchecked) const {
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
