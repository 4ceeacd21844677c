#include "driver/Pipeline.h"

#include "build/GrammarReading.h"
#include "build/Neighbours.h"
#include "driver/Output.h"
#include "driver/Session.h"

namespace yf::driver {
namespace {

/// Wrong candidates hang now and then. Where right runs are too slow, far more do.
constexpr unsigned runsForEachHang = 50;

void addAdvice(const Session &session, Failure &failure) {
  if (const unsigned hung = session.job.costs.hungRuns;
      hung > 0 && hung * runsForEachHang >= session.job.costs.searchRuns &&
      failure.foundNoAnswer() && (session.options.repair || !session.grammar.holes.empty()))
    failure.diagnostics.push_back(
        note({}, plural(hung, "run") + " of candidates took far longer than the first runs, and " +
                     (hung == 1 ? "was" : "were") +
                     " ended; if a right run is that slow, a larger --run-timeout allows more"));
  if (!failure.foundNoAnswer() && session.options.build.buildCommand.empty() &&
      endsWith(failure.what(), "file not found"))
    build::suggestProjectBuild(session.options.grammarPath, failure.diagnostics);
}

void saveExamples(const Session &session) {
  const Options &options = session.options;
  if (!options.saveExamplesPath.empty() && !session.examples.empty() && !options.audit)
    writeOutput(options.saveExamplesPath,
                formatExamples(session.suite.value_or(session.examples), options.synth.exact));
}

} // namespace

std::string runPipeline(Job &job, const Options &options, Report &report) {
  if (build::isVariantOfOuterJob(options.grammarPath))
    return readFile(options.grammarPath)->text;
  Session session(job, options, report);
  if (options.audit) {
    auditTests(session);
    return session.grammar.file->text;
  }
  try {
    std::string result = options.repair                  ? repairActions(session)
                         : !options.lockPath.empty()     ? fillWithLock(session)
                         : session.grammar.holes.empty() ? testGrammar(session)
                                                         : fillHoles(session);
    if (!options.lcovPath.empty())
      session.traceCoverage(result);
    saveExamples(session);
    return result;
  } catch (Failure &failure) {
    addAdvice(session, failure);
    report.examples = session.examples.size();
    if (!options.partialPath.empty() && failure.kind != Failure::Kind::BadInput) {
      writeOutput(options.partialPath, session.partialText);
      failure.diagnostics.push_back(
          note({}, "wrote what is solved so far to " + quote(options.partialPath)));
    }
    saveExamples(session);
    throw;
  }
}

} // namespace yf::driver
