// Guesses at how a token is spelt, from the grammar, the lexer's source and the examples.
#pragma once

#include "grammar/Flex.h"
#include "grammar/Grammar.h"

namespace yf::inputs {

using Guesses = std::vector<std::string>;

class Guesser {
public:
  /// `lexers` are Flex, C or C++ files, and `inputs` those of the examples.
  Guesser(const Grammar &grammar, const std::vector<SourcePtr> &lexers,
          const std::vector<std::string_view> &inputs);

  /// Groups of guesses, likeliest first. A token may have several spellings within one group.
  std::vector<Guesses> groupsFor(const Symbol &token) const;
  /// Those that it is likely to have if it is a keyword or a sign.
  Guesses fixedSpellings(const Symbol &token) const;
  /// Those that the best source of guesses gives, for when none can be tried.
  Guesses likeliestSpellings(const Symbol &token) const;
  /// Those that its name and its alias suggest.
  static Guesses spellingsByName(const Symbol &token);
  /// Whether a Flex rule for the token was seen to match a text that starts so.
  bool mayStartWith(const Symbol &token, char first) const;
  /// Whether a word of the lexer's code stands for the token.
  bool names(std::string_view word, const Symbol &token) const;
  /// Every word that any token might be, for when the groups fail.
  const Guesses &lastResort() const { return pool; }

private:
  std::vector<const FlexPattern *> patternsFor(const Symbol &token) const;
  Guesses literalsNear(const Symbol &token, size_t linesBefore) const;

  std::string prefix; ///< api.token.prefix.
  std::vector<FlexRule> rules;
  std::vector<std::vector<std::string>> codeLines; ///< Their words.
  Guesses pool;
};

} // namespace yf::inputs
