// What the lexer made of the examples, token by token, and what the parser should make of that.
#pragma once

#include "explain/FirstLook.h"
#include "explain/LexerSource.h"
#include "inputs/Tokens.h"
#include "rules/Samples.h"

namespace yf::explain {

/// A token of an example.
struct Occurrence {
  std::optional<Range> range; ///< In its input, if it could be found there.
  std::string text;
};

/// Each part costs nothing until it is asked for.
class Readings {
public:
  /// With the first run of each example. All must outlive it.
  Readings(const FirstLook &look, build::Builder &builder, std::vector<const run::Trial *> runs);
  Readings(const FirstLook &look, build::Builder &builder, const std::vector<run::Trial> &runs);

  bool fails(size_t example) const { return isFailing[example]; }
  /// Whether it has a syntax error that it does not seem to want.
  bool isRefused(size_t example) const;
  /// The indices of the examples, shortest input first.
  std::vector<size_t> shortest(const std::function<bool(size_t)> &isWanted, size_t most) const;

  /// The grammar, with a symbol for each character that the lexer gives and no rule has. Null if
  /// its automaton is too large to read.
  const LrGrammar *parser();
  /// Empty if there is no parser.
  const rules::Samples &samples();
  const LexerSource &lexer();
  std::vector<std::string> bisonFlags() const;

  /// A real run that records its tokens.
  run::Trial trace(const Stimulus &input, size_t onlyLexesFrom = 0, bool wantsValues = false) const;
  /// One for each of the tokens, which start with the example's first.
  std::vector<Occurrence> locate(size_t example, const rules::Sentence &tokens);
  /// One for each token of a sample.
  std::vector<Occurrence> locate(const rules::Sample &sample);
  /// Where a part of an example's input stands in the user's files.
  Location placeOf(size_t example, std::optional<Range> range) const;

  const FirstLook &look;
  const Grammar &grammar;
  const std::vector<const run::Trial *> runs;

private:
  bool showsError(size_t example) const;
  void read();
  std::vector<rules::Sentence> sentencesOf(const run::Trial &run);

  build::Builder &builder;
  std::vector<bool> isFailing;
  std::optional<LrGrammar> lazyParser;
  std::optional<LexerSource> lazyLexer;
  rules::Samples all;
  std::map<size_t, rules::Sentence> tokensBeforeRefusal; ///< Those of an example's earlier parses.
  mutable std::map<size_t, bool> refusals;
};

} // namespace yf::explain
