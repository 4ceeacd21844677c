// Finds where the tokens of a trace lie in the input's text.
//
// A lexer may be written by hand, read through a preprocessor, or make tokens up, so nothing in the
// program can be asked. The tokens are aligned with the text instead, by a beam search for the
// likeliest spans. What is learnt from other inputs makes that surer.
#pragma once

#include "inputs/Guesser.h"

#include <map>

namespace yf::inputs {

struct Alignment {
  std::vector<Range> ranges; ///< One for each token. That of a made-up token is empty.
  float cost = 0;            ///< In nats.

  /// False where much of the text is not what the lexer has read, as with an included file.
  bool isSure() const;
};

class TokenLocator {
public:
  /// Both must outlive it.
  TokenLocator(const Grammar &grammar, const Guesser &guesser)
      : grammar(grammar), guesser(guesser), habits(grammar.symbols.size()) {}

  /// The tokens may be only the first of the text's. The end of input, symbol 0, lies at its end.
  Alignment locate(std::string_view text, const std::vector<int> &tokens);
  void learn(std::string_view text, const std::vector<int> &tokens, const Alignment &alignment);

private:
  using Counts = std::map<std::string, unsigned, std::less<>>;
  /// How one token is spelt.
  struct Habit {
    std::optional<Guesses> guesses;
    Counts texts, shapes;
    unsigned total = 0;
  };
  struct Span {
    size_t length = 0;
    float cost = 0;
  };

  /// `next` is the literal text of the token that follows, if it has one.
  std::vector<Span> spansOf(int token, std::string_view rest, std::string_view next);
  float costOf(int token, std::string_view text, std::string_view shape, float prior) const;

  const Grammar &grammar;
  const Guesser &guesser;
  std::vector<Habit> habits;
  Counts owners; ///< How often each text has been any token.
};

} // namespace yf::inputs
