// The features of an option that come from its name.
#include "prior/PlaceFeatures.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// A name that actions use more often belongs to no rule in particular.
constexpr unsigned maxUsesOfOwnName = 4;

} // namespace

const PlaceFeatures::NameMatch &PlaceFeatures::matchOf(const Template &form) {
  const auto [entry, isNew] = matches.try_emplace(form.label);
  NameMatch &match = entry->second;
  const WordList &name = glossary.wordsOf(form);
  if (!isNew || name.empty())
    return match;
  const RuleWords &rule = siblings.words;
  float total = 0;
  for (const std::string &word : name)
    total += glossary.weightOf(word);
  for (const std::string &word : name) {
    const auto [known, isFirst] = wordMatches.try_emplace(word);
    NameMatch &own = known->second;
    if (isFirst) {
      own = {bestAffinity(word, rule.tokens), bestAffinity(word, rule.leftSide),
             bestAffinity(word, rule.symbols)};
      own.implied = bestAffinity(word, rule.implied);
      own.missing = bestAffinity(word, evidence.missingWords);
    }
    const float share = glossary.weightOf(word) / total;
    match.tokens += share * own.tokens;
    match.leftSide += share * own.leftSide;
    match.symbols += share * own.symbols;
    match.rule += share * std::max({own.tokens, own.leftSide, own.symbols});
    match.implied += share * own.implied;
    match.missing += share * own.missing;
  }
  // NON_ATOMIC is no name for a rule with ATOMIC, nor NOT_LIKE for one with LIKE.
  if (name.size() > 1 && llvm::any_of(name, [&](const std::string &word) {
        return (word == "non" || word == "not") && wordMatches[word].tokens == 0;
      }))
    match.tokens = match.rule = 0;
  if (match.tokens > 0)
    for (const WordList &token : rule.ofEachToken)
      match.recall += glossary.coverage(token, name) / float(rule.ofEachToken.size());
  return match;
}

const PlaceFeatures::NameMatch &PlaceFeatures::bestConstantFor(const Type *type) {
  const auto [entry, isNew] = bestConstants.try_emplace(type);
  NameMatch &best = entry->second;
  if (!isNew || !type || !type->isIntegral())
    return best;
  for (const auto &[form, fit] : siblings.model.catalog.fitting({type})) {
    if (form->kind != Template::Kind::Constant || fit == components::Fit::Loose || form->isSystem ||
        !siblings.isAvailable(*form) ||
        (form->symbol && isPunctuation(siblings.model.grammar.symbols[*form->symbol])))
      continue;
    const NameMatch &match = matchOf(*form);
    best.tokens = std::max({best.tokens, match.tokens, match.implied});
    best.rule = std::max(best.rule, match.rule);
  }
  return best;
}

const std::vector<float> &PlaceFeatures::likenessToValues(const Template &form) {
  const auto [entry, isNew] = likenesses.try_emplace(form.label);
  for (size_t i = 0; isNew && i < valueWords.size(); ++i)
    entry->second.push_back(glossary.coverage(glossary.wordsOf(form), valueWords[i]));
  return entry->second;
}

const WordList &PlaceFeatures::analogiesOf(const Precedent &guide) {
  const auto [entry, isNew] = analogies.try_emplace(&guide);
  if (isNew && guide.action >= 0)
    entry->second =
        withWordsSwapped(guide.form().name, siblings.model.words[guide.action], siblings.words);
  return entry->second;
}

void PlaceFeatures::addNames(const Template &form, Score &score) {
  const NameMatch &match = matchOf(form);
  const float before = score.sum;
  score.add(Feature::NameInTokens, match.tokens);
  score.add(Feature::NameInLeftSide, match.leftSide);
  score.add(Feature::NameInSymbols, match.symbols);
  score.add(Feature::NameInRule, match.rule);
  score.add(Feature::NameWhollyInRule, match.rule * match.rule * match.rule);
  score.add(Feature::TokensInName, match.recall);
  // These overlap, so in a rare place their fitted sum may be anything. A fitting name is no fault.
  constexpr float leastGainOfName = 0.5F;
  score.sum = std::max(score.sum, before + leastGainOfName * match.rule);
  score.add(Feature::NamedForPunctuation, match.implied);
  score.add(Feature::MissingWord, match.missing);
  if (form.op && form.kind != Template::Kind::Assignment && readsNumbers)
    score.add(Feature::OwnOperator, match.tokens);
  if (form.symbol) {
    const Rule &rule = siblings.model.grammar.rules[siblings.site.hostRule];
    score.add(Feature::IsOwnToken, llvm::is_contained(rule.rhs, *form.symbol));
    score.add(Feature::IsPunctuation, isPunctuation(siblings.model.grammar.symbols[*form.symbol]));
    score.add(Feature::IsPrecedenceToken, rule.precedenceSymbol == form.symbol);
  }
}

const PlaceFeatures::Family &PlaceFeatures::familyOf(const Template &member) {
  if (families.empty())
    for (const Template *form : siblings.model.catalog.store.all())
      if (form->family && !form->isSystem) {
        Family &family = families[{form->family, form->type}];
        ++family.members;
        family.used += !siblings.model.precedents.labelled(form->label).empty() &&
                       siblings.usesOf(form->label).count > 0;
        family.bestMatch = std::max(family.bestMatch, matchOf(*form).tokens);
      }
  return families[{member.family, member.type}];
}

/// A name counts for more if no like name suits the rule as well, and for less if it suits another.
void PlaceFeatures::addRivalNames(const Template &form, Score &score) {
  const float match = matchOf(form).tokens;
  const unsigned count = siblings.usesOf(form.label).count;
  score.add(Feature::UnusedAndNamed, count == 0 ? match : 0);
  if (form.family && !form.isSystem) {
    const Family &family = familyOf(form);
    score.add(Feature::BestNamedOfFamily, match > 0 && match >= family.bestMatch);
    score.add(Feature::WorseNamedThanKin, std::max(0.0F, family.bestMatch - match));
    score.add(Feature::LeftOverInFamily,
              count == 0 ? float(family.used) / float(std::max(family.members, 1U)) : 0);
  }
  if (count == 0 && form.family && !form.isSystem)
    score.add(Feature::SuitsOtherRule,
              std::max(0.0F, siblings.model.matchWithAnyToken(form) - matchOf(form).rule));
  if (count == 0 || count > maxUsesOfOwnName)
    return;
  float elsewhere = 1;
  siblings.forEachUse(form.label, [&](const Precedent &use) {
    elsewhere = std::min(
        elsewhere, use.action < 0 ? 0
                                  : glossary.coverage(glossary.wordsOf(form),
                                                      siblings.model.words[use.action].tokens));
  });
  score.add(Feature::NamedForOtherRule, std::max(0.0F, elsewhere - match));
}

} // namespace yf::prior
