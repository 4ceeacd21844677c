// Decides when a repair looks beyond the actions, and when it gives up on them.
#pragma once

#include "explain/SyntaxErrors.h"
#include "repair/Grouping.h"
#include "repair/RuleRepair.h"
#include "repair/Spectrum.h"

namespace yf::repair {

class Triage {
public:
  Triage(const explain::Testbed &testbed, Spectrum &spectrum, const RepairOptions &options);

  /// Shows the diagnosis, and tries the edits that it calls for. Throws if no action can be at
  /// fault.
  std::optional<Repair> tryFirst();
  /// Tries those that the examples merely allow, once the likeliest edits of actions have failed.
  std::optional<Repair> tryLater();
  /// Throws if the fault has been found, and the actions have had their chance.
  void stopIfKnown() const;

  /// Then the examples must be read anew.
  bool hasNewExamples() const { return mender.hasNewExamples(); }
  /// Arithmetic could then make up for the fault on any few examples.
  bool suspectsGrouping() const { return grouping.isLikely; }
  bool hasSuspect() const { return grouping.isLikely || suspectsLexer || suspectsConflict; }
  /// For a search that has failed.
  Diagnostics describe();

private:
  std::optional<Repair> mendSyntaxError();
  std::optional<Repair> regroup();

  const RepairOptions &options;
  explain::ParsedExamples parsed;
  RuleRepairer mender;
  const GroupingEvidence grouping;
  std::optional<explain::SyntaxError> syntaxError;
  bool suspectsLexer = false, suspectsConflict = false, hasRegrouped = false;
  bool hasShownAll = false; ///< Of the syntax error.
};

} // namespace yf::repair
