// What --report says. The pipeline fills it in as it goes, so a failed job has a report too.
#pragma once

#include "fill/Synthesizer.h"
#include "inputs/Coverage.h"

namespace yf::driver {

struct FilledHole {
  std::string name; ///< Without the "??".
  std::string code;
  judge::Engine engine = judge::Engine::Enum;
  Location where;
  bool isLocked = false; ///< The code is the lock's, and no engine ran.
};

struct RepairEdit {
  Location where;
  std::string before;
  std::string after;
  std::vector<std::string> fixes; ///< The examples that it makes pass, described.
};

struct AuditReport {
  Diagnostics findings, unshown;
  size_t changes = 0, newTests = 0;
};

struct Report {
  std::vector<FilledHole> holes;
  std::vector<RepairEdit> edits;
  Diagnostics rivals;    ///< As shown to the user: one warning or error for each, and notes.
  Diagnostics unchecked; ///< Likewise, for each part of the result that no example checks.
  std::optional<inputs::Coverage> coverage;
  std::optional<AuditReport> audit;
  size_t examples = 0;
  unsigned refutations = 0;
  bool neededSlack = false; ///< Some expected number is only a printed one rounded.
};

/// The JSON text. `failure` is what ended the job, or null if it succeeded.
std::string formatReport(const Report &report, const Job &job, const Failure *failure);

int exitStatus(const Failure &failure);
const char *engineName(judge::Engine engine);

} // namespace yf::driver
