// The LR automaton that Bison makes of a grammar, with each conflict and how it is settled.
#pragma once

#include "grammar/Grammar.h"

#include <map>

namespace yf {

/// What the parser does where it could reduce a rule.
enum class Move { Shift, Reduce, Refuse, OtherRule };

struct Conflict {
  int rule = 0, token = 0;
  Move move = Move::Shift;
  bool isSettledByPrecedence = false; ///< Or else by Bison's default, with a warning.
};

struct Automaton {
  /// A rule, and how many of its symbols have been read.
  struct Item {
    int rule = 0;
    size_t dot = 0;
  };
  struct State {
    std::vector<Item> kernel;
    std::map<int, int> next; ///< The state after each symbol.
    /// By token. %nonassoc gives one no rule, which refuses it.
    std::map<int, std::optional<int>> reductions;
    std::optional<int> defaultRule;
    std::vector<Conflict> conflicts;
  };

  std::vector<State> states; ///< None if there are too many to read.
};

struct LrGrammar {
  Grammar grammar;
  Automaton automaton;
};

/// As readGrammar, but Bison is not shown %expect or the actions' references, so it cannot refuse
/// those.
LrGrammar readLrGrammar(Job &job, SourcePtr file, const std::vector<std::string> &bisonFlags);

} // namespace yf
