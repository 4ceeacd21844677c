// The course of a check: a grammar with no holes has only to meet its examples and its oracle.
#include "driver/Session.h"
#include "explain/Diagnosis.h"
#include "explain/FirstRuns.h"
#include "oracle/Discrepancies.h"
#include "oracle/Explorer.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/ScopeExit.h>

namespace yf::driver {
namespace {

void throwIfDiffers(Session &session, oracle::Survey &survey) {
  // What has been found is worth showing, even if it came late.
  const Job::TimeLimit limit(session.job, session.job.options.timeoutSeconds);
  Diagnostics errors;
  for (oracle::Discrepancy &found : oracle::findDiscrepancies(survey, *session.builder)) {
    errors.push_back(std::move(found.message));
    session.examples.push_back(std::move(found.example));
  }
  session.job.log.report(survey.differ.describeLosses());
  if (errors.empty())
    return;
  errors.push_back(note({}, plural(errors.size(), "distinct difference") + " on " +
                                plural(survey.differ.all.size(), "input") +
                                (session.options.saveExamplesPath.empty()
                                     ? "; --save-examples FILE keeps each as an example"
                                     : "")));
  throw Failure(Failure::Kind::NoAnswer, std::move(errors));
}

bool lacksMostActions(const Grammar &grammar) {
  const auto needsOne = [](const Rule &rule) { return !rule.action && rule.rhs.size() > 1; };
  return size_t(llvm::count_if(llvm::drop_begin(grammar.rules), needsOne)) > grammar.actions.size();
}

/// Returns words for what has been covered.
std::string compareWithOracle(Session &session) {
  Job &job = session.job;
  const std::unique_ptr<Sketch> sketch = session.analyze();
  run::Program program(job, *sketch, *session.builder);
  program.watchAlways();
  program.compile({});
  const Options &options = session.options;
  explain::makeFirstRuns(session.testbed(*sketch, program));
  const Job::Phase phase(job, "oracle");
  oracle::Explorer explorer(job, *sketch, program, *session.builder, session.examples,
                            options.explore);
  if (session.oracle->isPerson()) {
    // Answers that a person has given must survive a Ctrl-C.
    const auto keep = llvm::make_scope_exit([&] { session.examples = explorer.answers(); });
    explorer.refute(*session.oracle, {});
    return {};
  }
  oracle::Survey &survey = explorer.survey(*session.oracle);
  survey.compareAll();
  throwIfDiffers(session, survey);
  if (!options.saveExamplesPath.empty())
    llvm::append_range(session.examples, survey.coveringAnswers());
  session.reportDoubts({}, survey.describeUnreached());
  return survey.describeAgreement();
}

/// Says why some example fails, if one does.
std::string prove(Session &session) {
  try {
    return session.prove(
        session.grammar.file->text,
        lacksMostActions(session.grammar)
            ? "the grammar has no holes; to have its actions written, use --fill-missing"
            : "the grammar has no holes; if an action is wrong, try --repair");
  } catch (Failure &failure) {
    if (failure.kind != Failure::Kind::NoAnswer)
      throw;
    try {
      const std::unique_ptr<Sketch> sketch = session.analyze();
      run::Program program(session.job, *sketch, *session.builder);
      llvm::append_range(failure.diagnostics,
                         explain::diagnoseFailures(session.testbed(*sketch, program)));
    } catch (const Failure &further) {
      // The verdict stands without its reasons.
      session.job.log.verbose(std::string("found no cause: ") + further.what());
    }
    throw;
  }
}

} // namespace

std::string testGrammar(Session &session) {
  const std::string agreement = session.oracle ? compareWithOracle(session) : "";
  const std::string &text = session.grammar.file->text;
  if (agreement.empty() || !session.examples.empty())
    session.job.log.info("no holes to fill; " + prove(session));
  else
    session.prove(text, {});
  if (!agreement.empty())
    session.job.log.info(agreement);
  return text;
}

} // namespace yf::driver
