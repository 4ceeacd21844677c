// Runs Bison's automaton over tokens, with no build and no action.
#pragma once

#include "rules/Samples.h"

namespace yf::rules {

struct LrRun {
  /// A conflict that the run came to.
  struct Decision {
    Conflict conflict;
    int state = 0;
    size_t position = 0; ///< Of the lookahead.
    size_t step = 0;     ///< How many moves came before it.
  };

  std::optional<size_t> refused; ///< The position of the token at a syntax error.
  std::vector<int> reductions;
  uint64_t fingerprint = 0; ///< Of the parse tree. It does not depend on how rules are numbered.
  uint64_t grouping = 0;    ///< The same, of its phrases with two parts or more.
  std::vector<Decision> decisions;
  int state = 0;
  Sentence stack;  ///< Its symbols, where the run ended.
  size_t read = 0; ///< How many tokens are under them.
};

/// Whether the rule's action leaves the parser, whatever comes next.
bool endsParse(const Grammar &grammar, int rule);

/// Stops at a syntax error, at the end of the tokens, or after that many moves.
LrRun runLr(const LrGrammar &parser, const Sentence &tokens, size_t maxSteps = SIZE_MAX);

/// Those that no precedence settles, as %expect and %expect-rr count them.
struct ConflictCount {
  size_t shiftReduce = 0, reduceReduce = 0;

  size_t total() const { return shiftReduce + reduceReduce; }
};
ConflictCount countConflicts(const Automaton &automaton);

/// Whether a parser that tries every way makes the automaton's choices void.
bool isGeneralized(const Grammar &grammar);

} // namespace yf::rules
