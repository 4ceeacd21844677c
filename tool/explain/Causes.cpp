#include "explain/Causes.h"

#include "explain/Crashes.h"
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

/// A parser that recovers may still print what is expected, and a statement may be what sets the
/// lexer's state.
void reportSyntaxError(Readings &readings) {
  const Sketch &sketch = readings.look.sketch;
  std::optional<SyntaxError> found = findSyntaxError(readings);
  if (!found || found->mayBeMeant)
    return;
  if (llvm::any_of(sketch.holes, [](const Hole &hole) { return hole.isStatement(); }) &&
      readings.lexer().sharesState(sketch)) {
    readings.look.job.log.report(asNotes(found->diagnostics));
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

bool reportCrashesAndValues(Readings &readings) {
  const Job::Phase phase(readings.look.job, "trace");
  report(readings.look.job, findCrash(readings));
  return report(readings.look.job, findWrongValue(readings));
}

MissingTypes diagnoseFill(const FirstLook &look, build::Builder &builder,
                          const std::vector<run::Trial> &runs) {
  const Job::Phase phase(look.job, "trace");
  Readings readings(look, builder, runs);
  reportSyntaxError(readings);
  reportCrashesAndValues(readings);
  MissingTypes missing = findMissingTypes(readings);
  look.job.log.report(missing.warnings);
  return missing;
}

Diagnostics diagnoseFailures(const FirstLook &look, build::Builder &builder) {
  look.program.compile({});
  const std::vector<run::Trial> runs = makeFirstRuns(look, builder);
  const Job::Phase phase(look.job, "trace");
  Readings readings(look, builder, runs);
  Diagnostics notes;
  if (const std::optional<SyntaxError> found = findSyntaxError(readings))
    notes = found->diagnostics;
  for (const std::optional<Cause> &cause : {findCrash(readings), findWrongValue(readings)})
    if (cause)
      llvm::append_range(notes, cause->diagnostics);
  return asNotes(notes.empty() ? findDecidingConflict(readings) : notes);
}

} // namespace yf::explain
