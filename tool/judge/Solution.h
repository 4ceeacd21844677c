// What a search is asked for, and what it gives back.
#pragma once

#include "program/Trial.h"

namespace yf {

enum class Engine { Auto, Cvc5, Enum };
enum class Strategy { Incremental, AllAtOnce };

struct SynthOptions {
  Engine engine = Engine::Auto;
  Strategy strategy = Strategy::Incremental;
  bool exact = false;
  std::string queryDirectory;
  Choices choices; ///< For every run.
  /// Leaves holes that no example reaches null, where otherwise they are a failure.
  bool allowsUnreached = false;
  /// How many of the search's ever larger stages to try; 1 takes milliseconds.
  unsigned stages = 4;
};

struct Solution {
  Completion terms;
  std::vector<Engine> engines; ///< Which found each hole's term.
  std::vector<unsigned> costs; ///< How unlikely each term is; "$1 + $3" is about 3.
  unsigned refutations = 0;
};

/// Another plausible completion that meets every example. It is a rival if some input shows a
/// difference.
struct Alternative {
  Completion terms;
  std::vector<unsigned> holes; ///< Where it differs from the solution.
};

} // namespace yf
