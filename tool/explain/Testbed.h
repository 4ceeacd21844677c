// The instrumented program, with the user's examples to run on it.
#pragma once

#include "build/Builder.h"
#include "run/Trial.h"

namespace yf::explain {

struct Testbed {
  Job &job;
  const Sketch &sketch;
  run::Program &program;
  build::Builder &builder;
  std::vector<Example> &examples;
  bool exact = false;
  std::string root; ///< For trying inputs verbatim.
  std::string givenRunCommand;
  const Grammar &grammar = sketch.grammar;

  /// With the actions as they stand, and placeholder answers in any holes.
  run::Trial run(const Stimulus &input) const;
  /// The same, but it records the tokens.
  run::Trial trace(const Stimulus &input, size_t onlyLexesFrom = 0, bool wantsValues = false) const;
  bool passes(const Example &example, const run::Trial &trial) const;
  /// Whether the run reduced a rule with a hole or, in a repair, with any action.
  bool ranChangeable(const run::Trial &trial) const;
  /// For advice to build on.
  std::string runCommand() const;
};

} // namespace yf::explain
