#include "repair/OtherCauses.h"

#include "explain/Causes.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::repair {
namespace {

std::vector<const run::Trial *> tracesOf(const judge::Cases &cases) {
  std::vector<const run::Trial *> traces;
  for (const judge::Case *subject : cases)
    traces.push_back(&subject->traced);
  return traces;
}

} // namespace

OtherCauses::OtherCauses(const explain::FirstLook &given, Diagnosis &diagnosis,
                         build::Builder &builder, const RepairOptions &options)
    : look(given), options(options), readings(look, builder, tracesOf(diagnosis.cases)),
      mender(diagnosis.tools.context, readings, builder, options),
      grouping(look.sketch.grammar, diagnosis.failing, diagnosis.passing) {}

std::optional<Repair> OtherCauses::tryFirst() {
  suspectsLexer = explain::reportCrashesAndValues(readings);
  syntaxError = explain::findSyntaxError(readings);
  std::optional<Repair> repair;
  if (!syntaxError || syntaxError->mayBeMeant)
    repair = mender.addDestructor();
  if (mender.provenFault)
    stopIfKnown();
  if (repair || (syntaxError && (repair = mendSyntaxError())) || hasNewExamples() ||
      (repair = mender.renumberReferences()))
    return repair;
  const Diagnostics conflict =
      syntaxError ? Diagnostics() : explain::findDecidingConflict(readings);
  look.job.log.report(conflict);
  suspectsConflict = !conflict.empty();
  return grouping.isLikely || suspectsConflict ? regroup() : std::nullopt;
}

std::optional<Repair> OtherCauses::mendSyntaxError() {
  if (syntaxError->isOfSuite && !options.changesRules)
    return std::nullopt;
  if (syntaxError->lexerSlip && syntaxError->lexerSlip->isSure)
    stopIfKnown();
  hasRegrouped = true;
  if (std::optional<Repair> repair = mender.mendPrecedence(); repair || hasNewExamples())
    return repair;
  const bool mayBeAction = syntaxError->mayBeMeant || readings.lexer().sharesState(look.sketch);
  if (mayBeAction || options.changesRules)
    look.job.log.report(explain::asNotes(syntaxError->diagnostics));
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
  look.job.log.report(mender.advice);
  hasShownAll = true;
  look.job.log.info(syntaxError->mayBeMeant
                        ? "trying edits of the actions, in case the error is meant"
                        : "trying edits of the actions, in case one should steer the lexer");
  return std::nullopt;
}

std::optional<Repair> OtherCauses::regroup() {
  hasRegrouped = true;
  std::optional<Repair> repair = mender.mendPrecedence();
  return repair || hasNewExamples() ? repair : mender.turnRecursion();
}

std::optional<Repair> OtherCauses::tryLater() {
  if (hasRegrouped)
    return std::nullopt;
  return grouping.isPossible || explain::hasOwnConflicts(readings) ? regroup()
                                                                   : mender.turnRecursion();
}

void OtherCauses::stopIfKnown() const {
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

Diagnostics OtherCauses::describe() const {
  Diagnostics notes = syntaxError && syntaxError->isOfSuite
                          ? explain::asNotes(syntaxError->diagnostics)
                          : Diagnostics();
  if (grouping.isLikely)
    llvm::append_range(notes, grouping.describe());
  llvm::append_range(notes, mender.advice);
  return notes;
}

} // namespace yf::repair
