// The program under study, and the runs that exploring makes of it.
#pragma once

#include "inputs/Options.h"
#include "run/Trial.h"

#include <set>

namespace yf::inputs {

struct BranchOutcome {
  unsigned branch = 0; ///< Into the program's watched expressions.
  bool isTaken = false;
  std::string orders; ///< How the operands of each of its comparisons stood: '<', '=' or '>'.

  bool operator<(const BranchOutcome &other) const {
    return std::tie(branch, isTaken, orders) < std::tie(other.branch, other.isTaken, other.orders);
  }
};

struct TestProgram {
  Job &job;
  const Sketch &sketch;
  run::Program &program;
  Comparison comparison; ///< That of the given examples.

  /// Thread-safe.
  run::Trial run(const Completion &variant, const Stimulus &input,
                 const run::RunOptions &options = {run::RunOptions::Purpose::Explore}) const;
  /// With the limits of a candidate, for an input that may loop or flood.
  run::Trial runBriefly(const Completion &variant, const Stimulus &input) const;
  /// The rules whose actions hold these holes.
  std::vector<int> rulesOf(const std::vector<unsigned> &holes) const;

  /// Whether other results of the hole would change what the trial printed. True where that
  /// cannot be tried.
  bool shows(unsigned hole, const Completion &variant, const Stimulus &input,
             const run::Trial &trial) const;
  /// Whether some result of a hole that the trial calls makes the program reject the input.
  bool canReject(const Completion &variant, const Stimulus &input, const run::Trial &trial) const;
  /// Whether a hole or the user's own arithmetic overflows, or shifts too far. A compiled oracle
  /// answers such an input with noise, whereas a zero divisor would have stopped it.
  bool overflows(const Completion &variant, const Stimulus &input) const;
  /// What the conditions of the user's actions came to.
  std::set<BranchOutcome> branchesTaken(const Stimulus &input) const;
};

std::set<unsigned> holesCalled(const run::Trial &trial);
/// Whether the numbers of the call are all that the term needs.
bool isComputable(const Term &term, const run::RecordedCall &call);
/// For a computable term that gives a number.
std::optional<Word> valueAt(const Term &term, const run::RecordedCall &call);
/// Whether the arithmetic of a candidate overflowed, which ends a run.
bool trapsOverflow(const run::Trial &trial);
/// Whether the trial ran to an end of its own, with no undefined behaviour in a hole.
bool isSound(const run::Trial &trial);

} // namespace yf::inputs
