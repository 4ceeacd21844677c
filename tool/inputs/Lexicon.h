// How tokens are spelt and joined. Each guess is put to the real lexer, when a sentence first needs
// the token and in the place where it stands, so start conditions need no understanding.
#pragma once

#include "inputs/Guesser.h"
#include "inputs/Phrase.h"
#include "spec/Example.h"

#include <set>

namespace yf::inputs {

struct Spelling {
  std::vector<std::string> texts; ///< Never empty.
  bool takesIntegers = false;
  bool takesNegatives = false;
  bool takesReals = false;
};

/// What the lexer made of a text.
struct Lexed {
  std::vector<int> tokens; ///< As far as the parser read.
  std::string output;
};

class Lexicon {
public:
  using Lexer = std::function<Lexed(const std::string &text)>;

  /// `stated` are the user's own spellings, by token.
  Lexicon(const Grammar &grammar, const Guesser &guesser, std::map<int, Guesses> stated,
          Lexer lexer);

  /// Takes note of the spellings in a real input, which then need no guess.
  void adopt(const Phrase &tree);
  /// Learns the spellings that the phrase needs, and gives a token that has none.
  std::optional<int> learn(const Phrase &phrase);
  /// Of a token that has been learnt.
  const Spelling &spellingOf(int token) const { return spellings.at(token); }
  /// Null if it has been neither learnt nor seen.
  const Spelling *find(int token) const;
  /// Whether the token is known to have several spellings, as names and numbers do.
  bool isOpen(int token) const;
  /// The texts of the tokens as they were laid out, or else with blanks where the lexer allows them
  /// and a reader expects them.
  std::string join(const Phrase &phrase) const;
  /// With the context and the kind of file of the model.
  Stimulus inputOf(const Phrase &tree, const Stimulus &model) const;

  const Chains chains;

private:
  /// The start of a sentence, up to the token in question.
  struct Place {
    std::string text;
    std::vector<int> tokens;
  };

  std::optional<Spelling> discover(int token, const Place &place);
  Guesses confirmed(int token, const Place &place, const Guesses &guesses);
  Guesses searchPool(int token, const Place &place);
  bool spells(int token, const Place &place, const std::string &guess);
  bool readsSign(int token, const Place &place);
  void append(std::string &text, const std::string &word) const;
  void write(const Phrase &phrase, std::string &text, bool &followsSign) const;

  const Grammar &grammar;
  const Guesser &guesser;
  const std::map<int, Guesses> stated;
  const Lexer lexer;
  std::optional<int> newlineToken;
  bool allowsBlanks = true;
  /// No run shows how a guess is lexed if the program parses a text of its own first, or hands only
  /// whole statements to its lexer. The likeliest guess is then taken on trust.
  bool canAskLexer = true;
  bool hasSignedNumerals = false;
  std::map<int, Spelling> spellings;
  std::map<int, Spelling> seen;           ///< In real inputs.
  std::set<std::vector<int>> endings;     ///< What has been seen to follow a text's last token.
  std::map<std::string, int> firstTokens; ///< What each guess has turned out to start with.
};

std::string withFinalNewline(std::string text);

} // namespace yf::inputs
