// The first run of each example, and a sample of them, sorted by how they went.
#pragma once

#include "triage/FirstLook.h"

namespace yf::triage {

struct FirstRuns {
  FirstRuns(const FirstLook &look, const std::vector<program::Trial> &runs);

  program::Trial run(const Stimulus &input) const;
  bool passes(const Example &example, const program::Trial &result) const;
  bool ranChangeable(const program::Trial &result) const { return look.ranChangeable(result); }
  /// An input that reaches the program as the examples do.
  Stimulus withText(std::string text) const;
  std::string changer() const { return isRepair ? "action" : "hole"; }
  /// An error at an example, with how its run went wrong.
  Diagnostic complain(size_t i, const std::string &message) const;

  const FirstLook &look;
  const Grammar &grammar;
  const std::vector<Example> &examples;
  const std::vector<program::Trial> &runs;
  const bool isRepair; ///< Then any action may change, and not only those with holes.
  size_t sampled = 0;
  std::vector<size_t> failing;
  std::vector<size_t> succeeding; ///< The examples that expect an output.
};

} // namespace yf::triage
