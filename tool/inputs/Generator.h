// Real inputs that reduce a given rule: derived from the grammar or made from an example, and
// confirmed by the parser's trace, since precedence and the lexer have the last word.
#pragma once

#include "inputs/TestProgram.h"
#include "inputs/Values.h"

namespace yf::inputs {

struct Sentence {
  Stimulus input;
  std::optional<Phrase> tree; ///< None if it was made from an example.
};

struct Sample : Sentence {
  run::Trial trial;
};

enum class Depth {
  Bare,   ///< The rule, and the least that it needs.
  Near,   ///< With compound operands, or with a few phrases around it.
  Nested, ///< With both.
  Deep
};

struct Request {
  std::vector<int> rules; ///< Taken in turn.
  Depth depth = Depth::Bare;
  size_t count = 1;           ///< Of inputs to try at a time.
  std::optional<Style> style; ///< None for all that suit the depth.
  std::vector<int64_t> landmarks;
};

class Generator {
public:
  Generator(const TestProgram &subject, Lexicon lexicon, const std::vector<Example> &given,
            std::vector<Variation> variations);

  /// Different inputs that parse and reduce one of the rules, with what the variant does on them.
  std::vector<Sample> sample(const Request &request, const Completion &variant);
  /// Tokens without a spelling, for lack of which the rule cannot be derived.
  std::vector<int> missingTokens(int rule);
  const Lexicon &lexicon() const { return spellings; }

private:
  std::vector<Sample> tryBatch(const Request &request, const Completion &variant,
                               std::set<std::string> &seen);
  std::optional<Sentence> derive(int rule, Depth depth, ValuePicker &values);
  std::optional<Sentence> mutate(int rule, const Completion &variant, ValuePicker &values);
  std::optional<Phrase> derivation(int rule, Allowance allowance);
  std::vector<const Stimulus *> hostsOf(int rule, const Completion &variant);
  Allowance allowanceAt(Depth depth);
  Style styleAt(Depth depth);
  void spell(Phrase &phrase, ValuePicker &values) const;

  const TestProgram &subject;
  Lexicon spellings;
  Deriver deriver;
  const std::vector<Variation> variations;
  Random random{1};
  std::set<int> unspelt;
  std::vector<Stimulus> examples;       ///< Those that should parse, shortest first.
  std::vector<std::set<int>> rulesUsed; ///< By the first of the examples.
};

/// Orders inputs by their length.
bool isShorter(const Stimulus &left, const Stimulus &right);
/// Equal for equal inputs only.
std::string keyOf(const Stimulus &input);

} // namespace yf::inputs
