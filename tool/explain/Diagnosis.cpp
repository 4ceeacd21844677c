#include "explain/Diagnosis.h"

#include "explain/Crashes.h"
#include "explain/LexerSlips.h"
#include "explain/SetupFaults.h"
#include "explain/SyntaxErrors.h"
#include "explain/TokenValues.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

bool report(Job &job, const std::optional<Cause> &cause) {
  if (cause && cause->isSure)
    throw Failure(Failure::Kind::NoAnswer, cause->diagnostics);
  if (cause)
    job.log.report(cause->diagnostics);
  return cause.has_value();
}

bool holeStopsPrelude(ParsedExamples &parsed) {
  return parsed.ranChangeable(parsed.runs[0]) &&
         run::stopsInPrelude(parsed.examples[0].input, parsed.runs[0],
                             [&](const Stimulus &input) { return parsed.run(input); });
}

/// A parser that recovers may still print what is expected, and a statement may be what sets the
/// lexer's state.
void reportSyntaxError(ParsedExamples &parsed) {
  const Sketch &sketch = parsed.sketch;
  std::optional<SyntaxError> found = findSyntaxError(parsed);
  if (!found || found->mayBeMeant || holeStopsPrelude(parsed))
    return;
  if (llvm::any_of(sketch.holes, [](const Hole &hole) { return hole.isStatement(); }) &&
      parsed.lexer().sharesState(sketch)) {
    parsed.job.log.report(asNotes(found->diagnostics));
    return;
  }
  found->diagnostics.push_back(note({}, "if it should be rejected, write %error as its output"));
  throw Failure(Failure::Kind::BadInput, found->diagnostics);
}

} // namespace

Diagnostics asNotes(Diagnostics diagnostics) {
  for (Diagnostic &diagnostic : diagnostics)
    diagnostic.severity = Severity::Note;
  return diagnostics;
}

bool reportCrashesAndValues(ParsedExamples &parsed) {
  const Job::Phase phase(parsed.job, "trace");
  report(parsed.job, findCrash(parsed));
  return report(parsed.job, findWrongValue(parsed)) ||
         report(parsed.job, findUnreturnedToken(parsed));
}

Misgivings diagnoseFill(const Testbed &testbed, const std::vector<run::Trial> &runs) {
  checkSetup(testbed, runs);
  const Job::Phase phase(testbed.job, "trace");
  ParsedExamples parsed(testbed, runs);
  reportSyntaxError(parsed);
  report(parsed.job, findCrash(parsed));
  Misgivings misgivings;
  if (const std::optional<Cause> value = findWrongValue(parsed); value && value->isSure)
    misgivings.wrongValue = value->diagnostics;
  else
    report(parsed.job, value ? value : findUnreturnedToken(parsed));
  misgivings.missingTypes = findMissingTypes(parsed);
  testbed.job.log.report(misgivings.missingTypes.warnings);
  return misgivings;
}

Diagnostics diagnoseFailures(const Testbed &testbed) {
  testbed.program.compile({});
  const Job::Phase phase(testbed.job, "trace");
  ParsedExamples parsed(testbed, makeFirstRuns(testbed));
  Diagnostics notes;
  if (const std::optional<SyntaxError> found = findSyntaxError(parsed)) {
    notes = found->diagnostics;
    if (!found->lexerSlip && !found->mayBeMeant)
      notes.push_back(note({}, "if the grammar should take this input, try --repair --rules"));
  }
  for (const std::optional<Cause> &cause :
       {findCrash(parsed), findWrongValue(parsed), findUnreturnedToken(parsed)})
    if (cause)
      llvm::append_range(notes, cause->diagnostics);
  return asNotes(notes.empty() ? findDecidingConflict(parsed) : notes);
}

} // namespace yf::explain
