// The one source of new inputs. They are derived from the grammar or grafted onto the user's own,
// and only a run says what they are, since precedence and the lexer have the last word.
#pragma once

#include "inputs/Grafter.h"
#include "inputs/TestProgram.h"

namespace yf::inputs {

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
  /// `lexers` are the paths of the files that may hold the lexer. `stated` are the user's own
  /// spellings, by token.
  Generator(const TestProgram &subject, const std::vector<std::string> &lexers,
            const std::vector<Example> &given, std::map<int, Guesses> stated,
            std::vector<Variation> variations);

  /// Different inputs that parse and reduce one of the rules, with what the variant does on them.
  std::vector<Sample> sample(const Request &request, const Completion &variant);

  /// The user's own inputs, which become the first hosts. The first call runs them.
  const std::vector<Sample> &givenSamples(const Completion &variant);
  /// An input that it has not made before, or none. `landmarks` are numbers that the rule knows.
  std::optional<Sentence> make(Aim aim, const std::vector<int64_t> &landmarks = {});
  /// Runs them at once, with the limits of a candidate.
  std::vector<Sample> run(std::vector<Sentence> sentences, const Completion &variant);

  /// Tokens without a spelling, for lack of which the rule cannot be derived.
  std::vector<int> missingTokens(int rule);
  const Lexicon &lexicon() const { return spellings; }
  Hosts &hosts() { return pool; }

  int64_t largestNumber = INT64_MAX; ///< In what `make` gives.

private:
  std::vector<Sample> tryBatch(const Request &request, const Completion &variant,
                               std::set<std::string> &seen);
  std::optional<Sentence> derive(int rule, Depth depth, ValuePicker &values);
  std::optional<Sentence> graft(const Aim &aim, ValuePicker &values);
  double shareOfDerived() const;
  Allowance allowanceAt(Depth depth);
  Style styleAt(Depth depth);
  Lexed lex(const std::string &text) const;

  const TestProgram &subject;
  const std::vector<Variation> variations;
  std::vector<Stimulus> examples; ///< Shortest first.
  const Guesser guesser;
  Lexicon spellings;
  Hosts pool;
  Deriver deriver;
  Random random{1};
  std::optional<std::vector<Sample>> given;
  std::set<std::string> made;
  size_t derivedCount = 0, derivedShown = 0;
};

/// A token goes by its name, its alias or its character, with or without the quotes.
std::optional<int> findToken(const Grammar &grammar, const std::string &name);
/// Throws for a name that is no token.
std::map<int, Guesses> resolveTokens(const Grammar &grammar, const ExploreOptions &options);

/// Orders inputs by their length.
bool isShorter(const Stimulus &left, const Stimulus &right);
/// Equal for equal inputs only.
std::string keyOf(const Stimulus &input);

} // namespace yf::inputs
