#include "repair/Triage.h"

#include "explain/Diagnosis.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

/// An edit of precedence that costs less than one change makes the order of operators more usual.
constexpr float costOfUsualOrder = 0.9F;
/// A new alternative is too narrow if only the shortest examples have chosen it.
constexpr size_t mostTracedForRules = 120;

std::vector<run::Trial> tracesOf(const judge::Cases &cases) {
  std::vector<run::Trial> traces;
  for (const judge::Case *subject : cases)
    traces.push_back(subject->traced);
  return traces;
}

} // namespace

Triage::Triage(const explain::Testbed &testbed, Spectrum &spectrum, const RepairOptions &options)
    : options(options), parsed(testbed, tracesOf(spectrum.cases)),
      mender(spectrum.tools.context, parsed, options), grouping(weighGrouping(parsed)) {
  if (options.changesRules)
    parsed.mostTraced = mostTracedForRules;
}

std::optional<Repair> Triage::tryFirst() {
  suspectsLexer = explain::reportCrashesAndValues(parsed);
  syntaxError = explain::findSyntaxError(parsed);
  std::optional<Repair> repair;
  if (!syntaxError || syntaxError->mayBeMeant)
    repair = mender.addDestructor();
  if (mender.provenFault)
    stopIfKnown();
  if (repair || (syntaxError && (repair = mendSyntaxError())) || hasNewExamples() ||
      (repair = mender.renumberReferences()))
    return repair;
  const Diagnostics conflict = syntaxError ? Diagnostics() : explain::findDecidingConflict(parsed);
  parsed.job.log.report(conflict);
  suspectsConflict = !conflict.empty();
  if (grouping.isLikely || suspectsConflict)
    return regroup();
  // The one example of an operator cannot tell its action from its precedence.
  return !hasRegrouped && explain::hasOwnConflicts(parsed) ? mender.mendPrecedence(costOfUsualOrder)
                                                           : std::nullopt;
}

std::optional<Repair> Triage::mendSyntaxError() {
  if (syntaxError->isOfSuite && !options.changesRules)
    return std::nullopt;
  if (syntaxError->lexerSlip && syntaxError->lexerSlip->isSure)
    stopIfKnown();
  hasRegrouped = true;
  if (std::optional<Repair> repair = mender.mendPrecedence(); repair || hasNewExamples())
    return repair;
  const bool mayBeAction = syntaxError->mayBeMeant || parsed.lexer().sharesState(parsed.sketch);
  if (mayBeAction || options.changesRules)
    parsed.job.log.report(explain::asNotes(syntaxError->diagnostics));
  std::optional<Repair> repair = mender.mendRefusals();
  if (repair && syntaxError->lexerSlip) {
    repair->unchecked.push_back(
        warning(repair->fixes.back().where, "this edit may only make up for a slip of the lexer"));
    llvm::append_range(repair->unchecked, syntaxError->lexerSlip->diagnostics);
  }
  if (repair || hasNewExamples())
    return repair;
  if (!mayBeAction)
    stopIfKnown();
  parsed.job.log.report(mender.advice);
  hasShownAll = true;
  parsed.job.log.info(syntaxError->mayBeMeant
                          ? "trying edits of the actions, in case the error is meant"
                          : "trying edits of the actions, in case one should steer the lexer");
  return std::nullopt;
}

std::optional<Repair> Triage::regroup() {
  hasRegrouped = true;
  std::optional<Repair> repair = mender.mendPrecedence();
  return repair || hasNewExamples() ? repair : mender.turnRecursion();
}

std::optional<Repair> Triage::tryLater() {
  if (hasRegrouped)
    return std::nullopt;
  return grouping.isPossible || explain::hasOwnConflicts(parsed) ? regroup()
                                                                 : mender.turnRecursion();
}

void Triage::stopIfKnown() const {
  if (hasShownAll && !mender.provenFault && !syntaxError->isOfSuite)
    throw Failure(
        Failure::Kind::BadInput,
        {syntaxError->diagnostics[0],
         note({}, "no edit of an action mends that; the first notes above say where it stops")});
  Diagnostics diagnostics;
  if (mender.provenFault)
    diagnostics = {
        error({}, "the fault lies in " + *mender.provenFault + ", which only --rules may change")};
  else if (syntaxError && !syntaxError->isOfSuite)
    diagnostics = syntaxError->diagnostics;
  else
    return;
  llvm::append_range(diagnostics, mender.advice);
  throw Failure(mender.provenFault ? Failure::Kind::NoAnswer : Failure::Kind::BadInput,
                diagnostics);
}

Diagnostics Triage::describe() {
  Diagnostics notes = syntaxError && syntaxError->isOfSuite
                          ? explain::asNotes(syntaxError->diagnostics)
                          : Diagnostics();
  if (grouping.isLikely)
    notes.push_back(describeGrouping(parsed));
  llvm::append_range(notes, mender.advice);
  return notes;
}

} // namespace yf::repair
