// The course of an audit, and the files that it writes.
#include "audit/SuiteAudit.h"
#include "driver/NewTestFiles.h"
#include "driver/Output.h"
#include "driver/Session.h"
#include "explain/FirstRuns.h"
#include "repair/Spectrum.h"
#include "spec/Corpus.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::driver {
namespace {

/// The report has the rest. A long list is cut to so many of each other kind, and then to this.
constexpr size_t mostFindingsShown = 20, mostOfKindShown = 4;

/// Files with no answers are tests of whatever the program does today.
void answerByItself(Session &session, const inputs::TestProgram &program) {
  const std::vector<Stimulus> inputs = readInputs(session.options.inputPatterns, session.root());
  std::vector<std::optional<Example>> answers(inputs.size());
  session.job.forEach(inputs.size(), [&](size_t index) {
    const auto run = [&] { return program.run({}, inputs[index], {}).process; };
    if (const ProcessResult first = run(); !first.crashed())
      if (Example example = exampleFromRun(inputs[index], first);
          match(example, run(), true) == Match::Yes)
        answers[index] = std::move(example);
  });
  for (size_t index = 0; index < inputs.size(); ++index)
    if (answers[index])
      session.examples.push_back(std::move(*answers[index]));
    else
      session.job.log.report(
          warning({}, "leaving out " + inputs[index].file +
                          ", on which the program crashes or is not repeatable"));
}

void requirePassing(const Session &session, const std::vector<run::Trial> &traces) {
  for (size_t index = 0; index < traces.size(); ++index)
    if (const Example &example = session.examples[index];
        match(example, traces[index].process, session.options.synth.exact) == Match::No) {
      const char *advice = "an audit needs tests that pass; if an action is wrong, try --repair";
      session.prove(session.grammar.file->text, advice);
      throw Failure(
          Failure::Kind::NoAnswer,
          {error(example.where, describe(example) + " fails in the instrumented parser only",
                 describeMismatch(example, traces[index].process)),
           note({}, "the program may depend on unset memory or on the clock")});
    }
}

Diagnostics listFindings(const audit::AuditResult &result, size_t mostOfKind) {
  Diagnostics findings = result.crashes;
  for (const llvm::ArrayRef<Diagnostic> kind : {llvm::ArrayRef<Diagnostic>(result.untestedRules),
                                                llvm::ArrayRef<Diagnostic>(result.groupings)})
    llvm::append_range(findings, kind.take_front(mostOfKind));
  llvm::append_range(findings, result.slips);
  return findings;
}

void showFindings(Log &log, const audit::AuditResult &result, Diagnostics findings) {
  if (const size_t total = findings.size(); total > mostFindingsShown && !log.isVerbose()) {
    findings = listFindings(
        result,
        std::max(mostOfKindShown,
                 (mostFindingsShown - std::min(result.slips.size(), mostFindingsShown)) / 2));
    findings.resize(std::min(findings.size(), mostFindingsShown));
    findings.push_back(
        note({}, "-v and --report FILE list " + plural(total - findings.size(), "more finding")));
  }
  log.progress("");
  log.report(findings);
}

} // namespace

void auditTests(Session &session) {
  Job &job = session.job;
  const Options &options = session.options;
  if (!session.grammar.holes.empty())
    throw Failure::badInput(session.grammar.at(session.grammar.holes[0].range),
                            "--audit needs a grammar with no holes", "Fill the holes first.");
  const std::unique_ptr<Sketch> sketch = session.analyze();
  components::Catalog catalog(*sketch);
  repair::addActionHoles(*sketch, catalog);
  run::Program program(job, *sketch, *session.builder);
  program.watchAlways();
  program.compile({});
  const inputs::TestProgram subject{job, *sketch, program, session.comparison()};
  if (!session.oracle && !options.hasTest())
    answerByItself(session, subject);
  const std::vector<run::Trial> traces = explain::makeFirstRuns(session.testbed(*sketch, program));
  session.report.examples = session.examples.size();
  session.noteCoverage(sketch->grammar, traces);
  requirePassing(session, traces);

  audit::AuditResult result =
      audit::auditSuite({subject, catalog, *session.builder, session.examples, traces,
                         options.explore, options.synth.exact});
  const Diagnostics findings = listFindings(result, SIZE_MAX);
  session.report.audit = {findings, result.unshown, result.changes, result.newTests.size()};
  showFindings(job.log, result, findings);
  job.log.info(result.summary);
  if (result.cause) {
    llvm::append_range(result.cause->diagnostics, result.notes);
    throw Failure(*result.cause);
  }
  job.log.report(result.notes);
  if (!options.saveExamplesPath.empty())
    saveNewTests(job, options, result.newTests);
  else if (!result.newTests.empty())
    job.log.info("--save-examples FILE would write " + plural(result.newTests.size(), "test") +
                 " for these gaps");
  if (options.strict && !findings.empty())
    throw Failure(Failure::Kind::NoAnswer,
                  {error({}, "the audit has " + plural(findings.size(), "finding") +
                                 ", which --strict does not allow")});
}

} // namespace yf::driver
