// What the first runs of the examples show before any search: faults that no action can cause, and
// so none can cure.
#pragma once

#include "build/Builder.h"
#include "run/Trial.h"

namespace yf::explain {

struct FirstLook {
  Job &job;
  const Sketch &sketch;
  run::Program &program;
  std::vector<Example> &examples;
  bool exact = false;
  std::string root; ///< For trying inputs verbatim.
  std::string givenRunCommand;

  /// Whether the run reduced a rule with a hole or, in a repair, with any action.
  bool ranChangeable(const run::Trial &run) const;
  /// For advice to build on.
  std::string runCommand() const;
};

/// Runs each example once, with the actions as they stand and placeholder answers in any holes. If
/// the user's own code needs more than the confinement of candidates allows, this lifts that, says
/// so, and runs them again. It also settles which inputs keep their files' own bytes.
std::vector<run::Trial> makeFirstRuns(const FirstLook &look, build::Builder &builder);

/// Throws a Failure with the line to paste for a prompt or banner, a stray exit status, a crash
/// before the parser starts, or examples that fail only for want of --verbatim.
void lookBeforeSearching(const FirstLook &look, const std::vector<run::Trial> &runs);

} // namespace yf::explain
