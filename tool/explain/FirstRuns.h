// The first run of each example, and a sample of them, sorted by how they went.
#pragma once

#include "explain/FirstLook.h"

namespace yf::explain {

struct FirstRuns {
  FirstRuns(const FirstLook &look, const std::vector<run::Trial> &runs);

  run::Trial run(const Stimulus &input) const;
  bool passes(const Example &example, const run::Trial &result) const;
  bool ranChangeable(const run::Trial &result) const { return look.ranChangeable(result); }
  /// An input that reaches the program as the examples do.
  Stimulus withText(std::string text) const;
  std::string changer() const { return isRepair ? "action" : "hole"; }
  /// An error at an example, with how its run went wrong.
  Diagnostic complain(size_t i, const std::string &message) const;

  const FirstLook &look;
  const Grammar &grammar;
  const std::vector<Example> &examples;
  const std::vector<run::Trial> &runs;
  const bool isRepair; ///< Then any action may change, and not only those with holes.
  size_t sampled = 0;
  std::vector<size_t> failing;
  std::vector<size_t> succeeding; ///< The examples that expect an output.
};

} // namespace yf::explain
