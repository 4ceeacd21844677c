// Parse trees of inputs, whether they are derived from the grammar or read off a run's trace.
#pragma once

#include "grammar/Grammar.h"

namespace yf::inputs {

/// No larger tree is read, since trees are copied often and are walked by recursion.
constexpr size_t mostReductions = 20'000;

struct Phrase {
  int symbol = 0;
  int rule = -1;    ///< Negative for a token.
  std::string text; ///< Of a token, once it is spelt.
  std::vector<Phrase> parts;
  bool isSpelt = false;
  /// The blanks and comments that stood before the token, if it comes from a real input.
  std::optional<std::string> lead;
  char touches = 0; ///< With an empty lead, the sort of character that it stood against.

  bool isToken() const { return rule < 0; }
};

/// Calls the visitor on the phrase and on each of its parts, outer before inner.
template <class Tree, class Visitor> void forEachPhrase(Tree &phrase, const Visitor &visitor) {
  visitor(phrase);
  for (Tree &part : phrase.parts)
    forEachPhrase(part, visitor);
}

/// Calls the visitor on each token, from the left.
template <class Tree, class Visitor> void forEachToken(Tree &phrase, const Visitor &visitor) {
  forEachPhrase(phrase, [&](Tree &part) {
    if (part.isToken())
      visitor(part);
  });
}

size_t countTokens(const Phrase &phrase);
std::vector<int> symbolsOfTokens(const Phrase &phrase);
/// The same for all letters and digits.
char sortOf(char character);

/// The trees that these reductions have built, with no text: one for each parse, and more for a
/// parse that ended early. None if the parser has recovered from an error.
std::vector<Phrase> readForest(const Grammar &grammar, const std::vector<int> &reductions);
/// Gives each token its range of the text, and what lies before that as its lead.
void spellFrom(Phrase &tree, const std::string &text, const std::vector<Range> &ranges);
/// The new phrase starts where the old one did, after the same blanks and comments.
void replacePhrase(Phrase &old, Phrase next);
/// Leaves one blank or line end of each lead.
void dropComments(Phrase &phrase);

/// A chain rule only passes one nonterminal on, as "sum: term" does.
class Chains {
public:
  explicit Chains(const Grammar &grammar);

  bool isChain(int rule) const;
  /// Whether a phrase of `inner` can stand for one of `outer`.
  bool leads(int outer, int inner) const { return reached[outer][inner]; }
  /// Whether the symbol, or one that can stand for it, has an empty rule.
  bool isNullable(int symbol) const;
  /// The rules, other than chains, whose phrases can stand for the symbol.
  const std::vector<int> &rulesBelow(int symbol) const { return below[symbol]; }

private:
  const Grammar &grammar;
  std::vector<std::vector<bool>> reached;
  std::vector<std::vector<int>> below;
};

/// Whether sentences may use the rule: it is useful, and does not recover from an error.
bool isDerivable(const Grammar &grammar, int rule);
/// A rule such as "e: '(' e ')'".
bool isBracket(const Grammar &grammar, const Rule &rule);

} // namespace yf::inputs
