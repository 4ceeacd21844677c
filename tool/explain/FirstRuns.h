// The first run of each example.
#pragma once

#include "explain/Testbed.h"

namespace yf::explain {

/// Runs each example once. If the user's own code needs more than the confinement of candidates
/// allows, this lifts that, says so, and runs them again. It also settles which inputs keep their
/// files' own bytes.
std::vector<run::Trial> makeFirstRuns(const Testbed &testbed);

/// A sample of those runs, sorted by how they went.
struct FirstRuns : Testbed {
  FirstRuns(const Testbed &testbed, const std::vector<run::Trial> &runs);

  /// An input that reaches the program as the examples do.
  Stimulus withText(std::string text) const;
  std::string changer() const { return isRepair ? "action" : "hole"; }
  /// An error at an example, with how its run went wrong.
  Diagnostic complain(size_t i, const std::string &message) const;

  const std::vector<run::Trial> &runs;
  const bool isRepair; ///< Then any action may change, and not only those with holes.
  size_t sampled = 0;
  std::vector<size_t> failing;
  std::vector<size_t> succeeding; ///< The examples that expect an output.
};

} // namespace yf::explain
