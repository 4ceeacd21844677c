// What a search is asked for, and what it gives back.
#pragma once

#include "run/Trial.h"

namespace yf::judge {

enum class Engine { Auto, Cvc5, Enum };
enum class Strategy { Incremental, AllAtOnce };

struct SynthOptions {
  Engine engine = Engine::Auto;
  Strategy strategy = Strategy::Incremental;
  bool exact = false;
  std::string queryDirectory;
  /// Fails a run that prints 5 for 05, since that is how a wrong format shows.
  bool mindsPadding = false;
  /// Leaves holes that no example reaches null, where otherwise they are a failure.
  bool allowsUnreached = false;
  /// In nats, for what the hole's term does on other inputs than the examples. It may be empty.
  std::function<float(const Completion &, unsigned hole)> costOfConduct;
  run::Choices choices; ///< For every run.
  /// When a search for code gives up, if that is to be sooner than usual.
  std::optional<size_t> mostCandidates;
};

struct Solution {
  Completion terms;
  std::vector<Engine> engines; ///< Which found each hole's term.
  unsigned refutations = 0;
  Diagnostics unchecked; ///< A warning for each hole that has a part which no example checks.
};

/// Another plausible completion that meets every example. It is a rival if some input shows a
/// difference.
struct Alternative {
  Completion terms;
  std::vector<unsigned> holes; ///< Where it differs from the solution.
  bool isUnlikely = false;     ///< Beside the solution. It is then worth a note, and no warning.
};

} // namespace yf::judge
