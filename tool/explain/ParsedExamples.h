// What the lexer made of the examples, token by token, and what the parser should make of that.
#pragma once

#include "explain/LexerSource.h"
#include "explain/Testbed.h"
#include "inputs/Phrase.h"
#include "inputs/Tokens.h"
#include "rules/Samples.h"

namespace yf::explain {

/// A token of an example.
struct Occurrence {
  std::optional<Range> range; ///< In its input, if it could be found there.
  std::string text;
};

/// What the runs show to be wrong, before any search.
struct Cause {
  Diagnostics diagnostics;
  bool isSure = false; ///< No edit of the grammar can then be right.
};

/// Each part costs nothing until it is asked for.
class ParsedExamples : public Testbed {
public:
  ParsedExamples(const Testbed &testbed, std::vector<run::Trial> firstRuns);

  bool fails(size_t example) const { return isFailing[example]; }
  /// Whether it has a syntax error that it does not seem to want.
  bool isRefused(size_t example) const;
  /// The indices of the examples, shortest input first.
  std::vector<size_t> shortest(const std::function<bool(size_t)> &isWanted, size_t most) const;

  std::vector<size_t> failing() const;

  /// The grammar, with a symbol for each character that the lexer gives and no rule has. Null if
  /// its automaton is too large to read.
  const LrGrammar *parser();
  /// Empty if there is no parser.
  const rules::Samples &samples();
  const LexerSource &lexer();

  /// One for each of the tokens, which start with the example's first.
  std::vector<Occurrence> locate(size_t example, const rules::Sentence &tokens);
  /// One for each token of a sample.
  std::vector<Occurrence> locate(const rules::Sample &sample);
  /// Gives each token of the tree its text or, if that cannot be found, its name.
  void spell(size_t example, inputs::Phrase &tree);
  /// Where a part of an example's input stands in the user's files.
  Location placeOf(size_t example, std::optional<Range> range) const;

  const std::vector<run::Trial> runs;
  /// For the samples, so many examples of each role are traced if their tokens cannot be read off
  /// their reductions. Each takes a run or two.
  size_t mostTraced = 24;

private:
  bool showsError(size_t example) const;
  void read();
  std::vector<rules::Sentence> sentencesOf(const run::Trial &run);

  std::vector<bool> isFailing;
  std::optional<LrGrammar> lazyParser;
  std::optional<LexerSource> lazyLexer;
  rules::Samples all;
  std::map<size_t, rules::Sentence> tokensBeforeRefusal; ///< Those of an example's earlier parses.
  mutable std::map<size_t, bool> refusals;
};

} // namespace yf::explain
