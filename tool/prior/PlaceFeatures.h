// The features of an option that depend on its place alone.
#pragma once

#include "prior/Options.h"

namespace yf::prior {

/// What the grammar has in places like one.
struct Votes {
  Votes(Siblings &siblings, const Place &place);

  struct Tally {
    float attention = 0;
    unsigned count = 0;
  };
  Tally total;
  std::unordered_map<uint64_t, Tally> byLabel;
  std::unordered_map<uint64_t, float> byFamily;
  std::unordered_map<std::string, float> byFirstWord;
  std::array<float, kindCount> byKind{};
  bool hasConversion = false; ///< Whether one of them has another type than the place.
  /// Near 1 if each precedent has a literal or a call of its own, as with node kinds.
  float diversity = 0;
};

class PlaceFeatures {
public:
  PlaceFeatures(Siblings &siblings, const Evidence &evidence);

  void add(const Place &place, const Votes &votes, const Listed &option, Score &score);
  /// For each of the site's values, how far the name of its symbol agrees with the template's.
  const std::vector<float> &likenessToValues(const Template &form);

private:
  /// The names that would be to the site's rule what the guide's name is to its own.
  const WordList &analogiesOf(const Precedent &guide);
  struct NameMatch {
    float tokens = 0, leftSide = 0, symbols = 0, rule = 0, recall = 0, missing = 0, implied = 0;
  };
  /// The names of one enum or header that have one type.
  struct Family {
    unsigned members = 0, used = 0;
    float bestMatch = 0; ///< With the rule's tokens.
  };

  const Family &familyOf(const Template &member);
  const NameMatch &matchOf(const Template &form);
  /// The best `tokens` and `rule` of the constants that fit the type.
  const NameMatch &bestConstantFor(const Type *type);
  void readRule();
  void addRuleForm(const Place &place, const Template &form, Score &score);
  void addConstantBlanks(const Template &call, Score &score);
  void addLabel(const Listed &option, Context context, Score &score);
  void addUses(const Template &form, Context context, Score &score);
  void addVotes(const Listed &option, const Votes &votes, Score &score);
  void addRivalNames(const Template &form, Score &score);
  void addNames(const Template &form, Score &score);
  void addValue(const Place &place, const Listed &option, Score &score);
  void addSiblingGuide(const Precedent &guide, const Listed &option, Score &score);
  void addPresentGuide(const Place &place, const Listed &option, Score &score);
  void addModel(const Place &place, const Listed &option, Score &score);
  void addBlanks(const Listed &option, Score &score);

  Siblings &siblings;
  std::map<std::pair<uint64_t, const Type *>, Family> families;
  Glossary &glossary;
  const Evidence &evidence;
  std::vector<WordList> valueWords;
  bool readsNumbers = false; ///< Some value of the site is a number, or a struct that may hold one.
  bool hasKeyword = false;   ///< The rule has a token that is no punctuation and has no value.
  bool startsList = false, extendsList = false;
  std::unordered_map<const Type *, NameMatch> bestConstants;
  std::unordered_map<std::string, NameMatch> wordMatches;
  std::unordered_map<uint64_t, NameMatch> matches;
  std::unordered_map<uint64_t, std::vector<float>> likenesses;
  std::unordered_map<const Precedent *, WordList> analogies;
  /// Of the last place's guide, since all options of a place ask for them.
  const Precedent *lastGuide = nullptr;
  const Adaptation *guideAdapted = nullptr;
  float guideTrust = 0;
};

} // namespace yf::prior
