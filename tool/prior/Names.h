// How far the names in code agree with the names in a rule, as kDropTable does with DROP TABLE.
#pragma once

#include "code/Template.h"
#include "grammar/Grammar.h"

#include <unordered_map>

namespace yf::prior {

using WordList = std::vector<std::string>;

/// The lower-case words of its name and its literal.
WordList wordsOfSymbol(const Symbol &symbol);
/// A bracket or a separator, by its text or its name.
bool isPunctuation(const Symbol &symbol);
bool isSeparator(const Symbol &symbol);

/// From 0 to 1. Abbreviations count, and so do the names of one operator, such as "+" and "plus".
float bestAffinity(const std::string &word, const WordList &others);
/// From 0 to 1, by the letters alone.
float spellingAffinity(const std::string &left, const std::string &right);

struct RuleWords {
  RuleWords(const Grammar &grammar, int rule);

  std::vector<WordList> ofEachToken;
  WordList tokens, leftSide, symbols;
  WordList implied; ///< What languages call a rule with such punctuation, as "call" for f(x).
};

/// The name in lower case, with a word of one rule replaced by a word of the other, in each way. So
/// PREINCR in a rule for INCR gives "predecr" for a rule with DECR.
WordList withWordsSwapped(const std::string &name, const RuleWords &from, const RuleWords &to);

/// Knows which words are common in a project's names, such as the "new" of new_list.
class Glossary {
public:
  explicit Glossary(const std::vector<const Template *> &templates);

  /// The lower-case words of its name or text. An operator's sign is a word.
  const WordList &wordsOf(const Template &form);
  /// The share of the name that the others cover, with rare words counting more.
  float coverage(const WordList &name, const WordList &others) const;
  float weightOf(const std::string &word) const;

private:
  std::unordered_map<uint64_t, WordList> byLabel;
  std::unordered_map<std::string, unsigned> counts;
};

} // namespace yf::prior
