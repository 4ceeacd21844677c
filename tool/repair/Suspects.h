// Locates a fault by the rules that passing and failing runs reduce.
#pragma once

#include "program/Program.h"

namespace yf {

/// What the search keeps of one run of one example.
struct Outcome {
  unsigned distance = 0;  ///< From the example; 0 if it passes.
  size_t fingerprint = 0; ///< The same for runs that print and end alike.
  std::vector<int> rules; ///< Those reduced, sorted, each once.
  size_t reductions = 0;
  std::optional<int> crashedAfter; ///< The last rule of a run that crashed.
  bool hadSyntaxError = false;

  bool passes() const { return distance == 0; }
  bool reduces(int rule) const;
};

Outcome judge(const Example &example, const Run &run, bool exact);

struct Suspect {
  int rule = 0;
  double doubt = 0; ///< 0 for the likeliest rule of some failing run; adds to the cost of a patch.
  size_t failing = 0, passing = 0;
};

/// The rules that failing runs reduce, most suspect first.
std::vector<Suspect> rankSuspects(const std::vector<Outcome> &outcomes);

} // namespace yf
