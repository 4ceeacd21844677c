// Generated inputs that crash the user's program, hang its parser, or trip its sanitizer.
#pragma once

#include "build/Builder.h"
#include "inputs/Generator.h"

namespace yf::audit {

class Crashes {
public:
  Crashes(const inputs::TestProgram &subject, inputs::Generator &generator)
      : subject(subject), generator(generator), tallies(subject.sketch.grammar.rules.size()) {}

  /// Returns whether the sample is one.
  bool note(const inputs::Sample &sample);
  /// One warning for each place, with a shrunk input that does the same to the stock program.
  Diagnostics describe(build::Executable &stock);

private:
  struct Tally {
    size_t inputs = 0, crashes = 0;
  };

  run::Trial runForReal(const Stimulus &input) const;
  int likeliestRule(const run::Trial &trial) const;

  const inputs::TestProgram &subject;
  inputs::Generator &generator;
  std::vector<Tally> tallies; ///< By rule.
  std::vector<inputs::Sample> found;
};

} // namespace yf::audit
