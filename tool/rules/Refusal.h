// Why the parser refuses a sentence: the rules do not derive it, or a conflict is settled against
// it.
#pragma once

#include "rules/Earley.h"
#include "rules/Lr.h"

namespace yf::rules {

/// The part of a sentence around its syntax error. What lies well before it is given as the stack
/// of the parser.
struct Excerpt {
  Sentence symbols;
  size_t refused = 0; ///< Where the parser stops.
};
/// None if the automaton takes the sentence.
std::optional<Excerpt> excerptOf(const LrGrammar &parser, const Sentence &tokens);

struct Refusal {
  size_t position = 0;
  Sentence expected;                     ///< The tokens that the rules allow there.
  std::vector<Automaton::Item> underway; ///< Rules that could have gone on, innermost first.
  /// If the rules derive the sentence, the last choice at which the parser could still have.
  std::optional<LrRun::Decision> lostAt;
};
/// None if the automaton takes the sentence.
std::optional<Refusal> examine(const LrGrammar &parser, const Sentence &tokens);

/// Whether the parser takes the sentence.
bool parses(const LrGrammar &parser, const Sentence &tokens);

} // namespace yf::rules
