// What a grammar's tests leave open: the rules that none reduces, and the slips that none notices.
#pragma once

#include "components/Catalog.h"
#include "inputs/Generator.h"

namespace yf::audit {

struct AuditResult {
  Diagnostics crashes, untestedRules, groupings;
  /// The likeliest first. One counts only if a generated input shows it, where inputs can be run.
  Diagnostics slips;
  /// Slips that neither a test nor a generated input shows. Most cannot change what the program
  /// does.
  Diagnostics unshown;
  std::vector<Example> newTests;
  std::string summary;
  Diagnostics notes;            ///< What has not been audited, and why.
  std::optional<Failure> cause; ///< If it ended before each test had been put to each slip.
  size_t changes = 0;
};

struct AuditSubject {
  const inputs::TestProgram &program; ///< Whose sketch has a hole for each action.
  components::Catalog &catalog;
  build::Builder &builder;
  const std::vector<Example> &tests; ///< All of which pass.
  const std::vector<run::Trial> &traces;
  inputs::ExploreOptions explore;
  bool exact = false;
};

/// It ends by itself on a time-out or a stop signal, with what it has.
AuditResult auditSuite(const AuditSubject &subject);

} // namespace yf::audit
