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

/// A statement may be what sets the lexer's state. So may the value that another action enters in a
/// table of names, and that is likelier than a typo in each of several examples, or in a whole
/// file.
bool holeMaySteerLexer(ParsedExamples &parsed) {
  const std::vector<Hole> &holes = parsed.sketch.holes;
  const std::vector<size_t> refused =
      parsed.shortest([&](size_t i) { return parsed.isRefused(i); }, SIZE_MAX);
  const auto ranHole = [&](size_t i) {
    return llvm::any_of(parsed.runs[i].calls,
                        [&](auto &call) { return !holes[call.hole].mapsNumbers(); });
  };
  const bool mayBeTypo = refused.size() == 1 && parsed.runs.size() > 1 &&
                         parsed.examples[refused[0]].input.file.empty();
  return (llvm::any_of(holes, [](const Hole &hole) { return hole.isStatement(); }) ||
          (!refused.empty() && !mayBeTypo && llvm::all_of(refused, ranHole))) &&
         parsed.lexer().sharesState(parsed.sketch);
}

/// A parser that recovers may still print what is expected.
void reportSyntaxError(ParsedExamples &parsed) {
  std::optional<SyntaxError> found = findSyntaxError(parsed);
  if (!found || found->mayBeMeant)
    return;
  if (holeMaySteerLexer(parsed)) {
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
