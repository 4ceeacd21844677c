// Makes a new input from a host, so that it keeps the declarations and the output statements that
// a real language needs. A rule that no host has is grown at the nearest place that one does have.
#pragma once

#include "inputs/Deriver.h"
#include "inputs/Hosts.h"
#include "inputs/Values.h"

namespace yf::inputs {

/// A rule, and the one that stands at some position below it, chain rules aside.
struct RulePair {
  int parent = 0;
  size_t position = 0;
  int child = 0;
};

/// What a new input is to exercise.
struct Aim {
  int rule = 0;
  std::optional<RulePair> pair;  ///< Of which that rule is one.
  std::optional<int64_t> number; ///< For one of its operands.
  Guesses words;                 ///< Names that its action knows.
  bool isPlain = false;          ///< With no change that the rule does not need.
};

class Grafter {
public:
  /// For one input.
  Grafter(const Grammar &grammar, const Hosts &hosts, Deriver &deriver, Lexicon &lexicon,
          ValuePicker &values, Random &random)
      : grammar(grammar), hosts(hosts), deriver(deriver), lexicon(lexicon), values(values),
        random(random) {}

  /// None if no host has a place for the rule, or if it needs a token that cannot be spelt.
  std::optional<Sentence> graft(const Aim &aim);

  /// How many names it has brought in. A strange one is of a kind that the host lacks, and so has
  /// not been declared. Any may be out of its scope.
  struct {
    size_t strange = 0, familiar = 0;
  } names;

private:
  void startFrom(Site chosen);
  void countName(const Phrase &token);
  Phrase &phraseAt(size_t index);
  bool plant(const Aim &aim);
  std::optional<Site> siteAbove(int symbol);
  std::optional<Phrase> supply(int symbol);
  Deriver::Supplier supplierWith(const Phrase &old);
  Phrase borrow(const Phrase &donor);
  Phrase instanceOf(int rule);
  bool spellNewTokens();

  void mutate(const Aim &aim);
  std::vector<Phrase *> phrasesNear(int rule);
  bool setNumber(const Aim &aim);
  void swap(Phrase &phrase);
  void lengthen(Phrase &list, bool isLong);
  void respell(Phrase &token, const Aim &aim);

  const Grammar &grammar;
  const Hosts &hosts;
  Deriver &deriver;
  Lexicon &lexicon;
  ValuePicker &values;
  Random &random;
  Site site;
  Phrase tree;
  std::vector<const Phrase *> donors;
  std::set<int> familiar;                     ///< The tokens that the host has up to the site.
  std::map<int, Guesses> hostTexts;           ///< By token.
  std::map<std::string, std::string> renamed; ///< The host's name for each borrowed one.
};

} // namespace yf::inputs
