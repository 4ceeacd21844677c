#include "prior/PlaceFeatures.h"

#include "components/Formats.h"
#include "prior/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

/// A share as a feature: 0 for none, 1 for all, and logarithmic between.
float logShare(float share) {
  constexpr float least = 0.002F;
  return 1 - std::log(share + least) / std::log(least);
}

template <class Map, class Key> float lookUp(const Map &map, const Key &key) {
  const auto found = map.find(key);
  return found == map.end() ? 0 : found->second;
}

/// A string with gaps counts as a string.
bool isOfKindOf(const Template &form, const Template &model) {
  return form.kind == model.kind || (form.kind == Kind::OpenText && model.kind == Kind::Text);
}

bool hasOwnLabel(const Template &form) { return !form.isValue() && form.kind != Kind::Local; }

} // namespace

Votes::Votes(Siblings &siblings, const Place &place) {
  unsigned named = 0, distinct = 0;
  siblings.forEach(
      [&](auto &index) -> auto & { return index.at(place.position); },
      [&](const Precedent &precedent) {
        const Template &form = precedent.form();
        if (!form.isPortable || !siblings.model.catalog.fits(form, place.blank))
          return;
        const float attention = siblings.attentionTo(precedent);
        hasConversion |= form.type != place.blank.type;
        Tally &tally = byLabel[form.label];
        const bool isNamed = form.isLiteral() || form.kind == Kind::Call;
        named += isNamed;
        distinct += isNamed && tally.count == 0;
        for (Tally *each : {&tally, &total}) {
          each->attention += attention;
          ++each->count;
        }
        byKind[size_t(form.kind)] += attention;
        byFamily[form.family] += attention;
        if (const WordList &words = siblings.model.glossary.wordsOf(form); words.size() > 1)
          byFirstWord[words[0]] += attention;
      });
  diversity = float(distinct) / float(named + 1);
}

PlaceFeatures::PlaceFeatures(Siblings &siblings, const Evidence &evidence)
    : siblings(siblings), glossary(siblings.model.glossary), evidence(evidence) {
  for (const Template *value : siblings.site.values)
    valueWords.push_back(value->symbol && value->kind == Kind::Value
                             ? wordsOfSymbol(siblings.model.grammar.symbols[*value->symbol])
                             : glossary.wordsOf(*value));
  forEachValue(siblings.readable, [&](unsigned index) {
    const Type *type = siblings.site.values[index]->type;
    readsNumbers |= type->isNumber() || type->kind == Type::Kind::Struct;
  });
  readRule();
}

void PlaceFeatures::add(const Place &place, const Votes &votes, const Listed &option,
                        Score &score) {
  using components::Fit;
  score.add(Feature::Bias);
  score.add(Feature::Sparse, siblings.sparseness);
  score.add(Feature::Alone, siblings.aloneness);
  score.add(Feature::HasGuide, place.guide != nullptr);
  score.add(Feature::AtReplaced, place.isReplacement);
  if (!option.form) {
    const bool isAtEnd = !place.guide && place.lastGuide && !place.lastGuide->next();
    score.add(Feature::AtEndOfGuide, isAtEnd);
    score.add(Feature::AsTrustedGuide,
              isAtEnd ? logShare(siblings.attentionTo(*place.lastGuide)) : 0);
    score.add(Feature::PresentIsPending, place.guide && place.guide->isPresent);
    return;
  }
  const Template &form = *option.form;
  score.add(Feature::Widened, option.fit == Fit::Widened);
  score.add(Feature::Narrowed, option.fit == Fit::Narrowed);
  score.add(Feature::Loose, option.fit == Fit::Loose);
  if (place.replaced || (place.guide && place.guide->isPresent))
    addPresentGuide(place, option, score);
  if (option.keeps)
    return;
  score.add(Feature::Invented, option.isInvented);
  addRuleForm(place, form, score);
  // C allows a plain number where an enum is declared, but it is seldom meant.
  if (const Type *wanted = place.blank.type;
      wanted && wanted->kind == Type::Kind::Enum && form.type != wanted && !votes.hasConversion)
    score.add(Feature::NumberForEnum, votes.total.count == 0 ? 1 : 0.5F);
  if (form.kind == Kind::OpenText && !place.guide &&
      !components::unusualConversionsOf(form.bytes).empty())
    score.add(Feature::OtherConversion);
  if (place.blank.role == Role::Statement && !(option.follows && option.guide->isPresent))
    addSymptomOfStatement(evidence.symptom, form, score);
  if (votes.total.count > 0) {
    const size_t kind = size_t(form.kind == Kind::OpenText ? Kind::Text : form.kind);
    score.add(Feature::KindShare, votes.byKind[kind] / votes.total.attention);
    score.add(Feature::KindLog, logShare(votes.byKind[kind] / votes.total.attention));
  }
  if (hasOwnLabel(form)) {
    addLabel(option, place.context(), score);
    addVotes(option, votes, score);
    if ((form.kind == Kind::Variable || form.kind == Kind::Field) && place.blank.name.size() > 1)
      score.add(Feature::NameLikeBlank,
                glossary.coverage(*option.facts->words, wordsOf(place.blank.name)));
  } else {
    addValue(place, option, score);
  }
  if (place.guide && !place.guide->isPresent)
    addSiblingGuide(*place.guide, option, score);
  if (!form.blanks.empty()) {
    score.add(Feature::Depth, float(place.depth) / 2);
    score.add(Feature::Nested, place.parent && place.parent->label == form.label);
    addModel(place, option, score);
    addBlanks(option, score);
  }
}

/// These are the same in every place, so their sum is kept.
void PlaceFeatures::addLabel(const Listed &option, Context context, Score &score) {
  const Template &form = *option.form;
  std::optional<float> &known = option.facts->labelScores[size_t(context)];
  if (!known || score.isRecorded()) {
    const float before = score.sum;
    addUses(form, context, score);
    addNames(form, score);
    addRivalNames(form, score);
    if (form.kind == Kind::Call)
      addConstantBlanks(form, score);
    known = score.sum - before;
  } else {
    score.sum += *known;
  }
}

void PlaceFeatures::addUses(const Template &form, Context context, Score &score) {
  const LabelUses &uses = siblings.usesOf(form.label);
  score.add(Feature::System, form.isSystem);
  score.add(Feature::BeyondFirstLine,
            uses.count == 0 && form.kind == Kind::Field && form.name != "first_line" &&
                (startsWith(form.name, "first_") || startsWith(form.name, "last_")) &&
                form.blanks[0].type == siblings.model.catalog.sketch.locationType);
  // Without siblings, nothing else tells these from the rest of their kinds.
  score.add(Feature::PlainAssignment, form.name == "=");
  score.add(Feature::Moves, form.kind == Kind::Cast && endsWith(form.name, "move"));
  if (context == Context::Statement || context == Context::InnerStatement) {
    score.add(Feature::Prints, prints(form));
    score.add(Feature::NoResult, !siblings.result);
    score.add(Feature::PrintsWithoutResult, !siblings.result && prints(form));
    // A function that takes no such value can hardly be adding to one.
    if (form.kind == Kind::Call && !form.type->isNumber() && form.type != voidType() &&
        llvm::any_of(siblings.model.catalog.sketch.ruleTypes,
                     [&](auto &rule) { return rule.result == form.type; }))
      score.add(llvm::any_of(form.blanks, [&](auto &blank) { return blank.type == form.type; })
                    ? Feature::DropsBuilt
                    : Feature::DropsNew);
    if (form.isSystem && prints(form))
      score.add(Feature::PrintsBesidePrinter,
                std::log(1.0F + float(siblings.model.catalog.mentions.countPrints())) / 2);
  }
  score.add(Feature::Unused, uses.isUnused());
  score.add(Feature::SparseUnused, uses.count == 0 ? siblings.sparseness : 0);
  score.add(Feature::UseCount, std::log(1.0F + float(uses.count)) / 2);
  score.add(Feature::UseAttention, uses.count ? logShare(std::min(uses.attention, 1.0F)) : 0);
  score.add(Feature::UsedByLeftSide, uses.byLeftSide > 0);
  score.add(Feature::UsedInAction, uses.isInAction);
  score.add(Feature::FamilyInUse,
            uses.count == 0 && form.family && siblings.isFamilyInUse(form.family));
  if (const auto &flow = uses.flow) {
    const bool isWanted = flow->consumed > 0 && uses.isUnused();
    score.add(Feature::Consumed, std::log(1.0F + float(flow->consumed)) / 2);
    score.add(Feature::Produced, std::log(1.0F + float(flow->produced)) / 2);
    score.add(Feature::Unmentioned, flow->consumed + flow->produced == 0);
    score.add(Feature::NeverConsumed, flow->consumed == 0 && uses.count == 0);
    score.add(Feature::ConsumedUnused, isWanted);
    score.add(Feature::UntestedToken, form.symbol && uses.count == 0 && flow->consumed == 0);
    score.add(Feature::Awaited, isWanted && flow->produced == 0);
  }
  score.add(Feature::IdleVariable, siblings.isIdleVariable(form));
  score.add(Feature::Requested, form.isRequested);
  score.add(Feature::Telling, evidence.tellingVariables.count(form.label) > 0);
}

void PlaceFeatures::addVotes(const Listed &option, const Votes &votes, Score &score) {
  const Template &form = *option.form;
  const LabelUses &uses = *option.facts->uses;
  if (votes.total.count == 0)
    return;
  if (const auto own = votes.byLabel.find(form.label); own != votes.byLabel.end()) {
    const float share = own->second.attention / votes.total.attention;
    score.add(Feature::VoteShare, share);
    score.add(Feature::VoteLog, logShare(share));
    score.add(Feature::CountLog, logShare(float(own->second.count) / float(votes.total.count + 1)));
    score.add(Feature::SeenAmongDiverse, votes.diversity);
  } else {
    score.add(Feature::SparseNoVotes, siblings.sparseness);
    score.add(Feature::NoVotes, std::log(1.0F + float(votes.total.count)) / 2);
    score.add(Feature::UnusedAmongDiverse, uses.count ? 0 : votes.diversity);
  }
  if (form.family)
    score.add(Feature::FamilyShare, lookUp(votes.byFamily, form.family) / votes.total.attention);
  if (votes.byFirstWord.empty())
    return;
  if (const WordList &words = *option.facts->words; words.size() > 1)
    score.add(Feature::PrefixShare, lookUp(votes.byFirstWord, words[0]) / votes.total.attention);
}

void PlaceFeatures::addValue(const Place &place, const Listed &option, Score &score) {
  const Template &form = *option.form;
  const WordList &name = option.value < 0 ? glossary.wordsOf(form) : valueWords[option.value];
  if (place.blank.name.size() > 1)
    score.add(Feature::NameLikeBlank, glossary.coverage(wordsOf(place.blank.name), name));
  if (option.value < 0)
    return;
  const SymbolUses &uses = siblings.symbolUses[option.value];
  const float here = lookUp(uses.atPosition, place.position);
  score.add(Feature::SymbolGoesHere, here > 0 ? logShare(here) : 0);
  score.add(Feature::SymbolGoesElsewhere, uses.isKnown && here == 0);
  score.add(Feature::IsOwnSymbol,
            extendsList && form.symbol == siblings.model.grammar.rules[siblings.site.hostRule].lhs);
  score.add(Feature::Inherited, form.position && *form.position <= 0);
  score.add(Feature::IsToken,
            form.symbol && siblings.model.grammar.symbols[*form.symbol].isTerminal);
  score.add(Feature::OfResult, form.kind == Kind::Location && !form.position);
  score.add(Feature::OfLaterSymbol,
            form.kind == Kind::Location && form.position > 1 && !uses.isKnown);
}

void PlaceFeatures::addSiblingGuide(const Precedent &guide, const Listed &option, Score &score) {
  const Template &form = *option.form, &theirs = guide.form();
  if (std::exchange(lastGuide, &guide) != &guide) {
    guideAdapted = &siblings.adapt(guide);
    guideTrust = logShare(std::min(siblings.attentionTo(guide), 1.0F));
  }
  const bool isOfKind = isOfKindOf(form, theirs);
  score.add(Feature::KindOfGuide, isOfKind);
  score.add(Feature::GuideUnaligned, guideAdapted->isUnaligned);
  score.add(Feature::SparseGuide, isOfKind ? siblings.sparseness : 0);
  if (theirs.isValue()) {
    const int counterpart = siblings.counterpart(theirs, guide.action);
    const bool isAligned = counterpart >= 0 && counterpart == option.value;
    score.add(Feature::AlignedWithGuide, isAligned);
    score.add(Feature::AsTrustedGuide, isAligned ? guideTrust : 0);
    score.add(Feature::UnalignedGuide, counterpart < 0);
    score.add(Feature::PositionOfGuide, isOfKind && form.position == theirs.position);
    score.add(Feature::SymbolOfGuide, isOfKind && form.symbol == theirs.symbol);
    return;
  }
  const float foreignness = guideAdapted->foreignness;
  if (form.label == theirs.label) {
    score.add(Feature::AsGuide);
    score.add(Feature::AsTrustedGuide, guideTrust);
    score.add(Feature::AsForeignGuide, foreignness);
  } else if (isOfKind) {
    score.add(Feature::FamilyOfGuide, form.family && form.family == theirs.family);
    score.add(Feature::NameLikeGuide, spellingAffinity(form.name, theirs.name));
    score.add(Feature::NamedByTokenSwap, llvm::any_of(analogiesOf(guide), [&](auto &name) {
                return llvm::StringRef(name).equals_insensitive(form.name);
              }));
    score.add(Feature::NamedByAnalogy,
              foreignness > 0 ? std::sqrt(foreignness * matchOf(form).tokens) : 0);
  }
}

void PlaceFeatures::addPresentGuide(const Place &place, const Listed &option, Score &score) {
  const Template &form = *option.form;
  const auto isLike = [&](const Precedent &part) {
    return option.keeps ? option.guide->tree->hash == part.tree->hash
                        : part.children.empty() && part.form().label == form.label;
  };
  if (place.replaced) {
    score.add(Feature::IsReplaced, isLike(*place.replaced));
    score.add(Feature::IsPartOfReplaced,
              llvm::any_of(llvm::drop_begin(reusableParts(place.replaced)),
                           [&](auto *part) { return isLike(*part); }));
  }
  if (place.isReplacement && !option.keeps && !option.follows)
    score.add(Feature::CouldWrap, llvm::any_of(form.blanks, [&](const Blank &blank) {
                return blank.role == Role::Body ||
                       siblings.model.catalog.fits(place.replaced->form(), blank);
              }));
  if (!place.guide || !place.guide->isPresent)
    return;
  const Template &present = place.guide->form();
  if (option.keeps ? option.follows : form.label == present.label) {
    score.add(Feature::AsPresent);
  } else if (!option.keeps && isOfKindOf(form, present)) {
    score.add(Feature::KindOfPresent);
    score.add(Feature::FamilyOfPresent, form.family && form.family == present.family);
    score.add(Feature::NameLikePresent, spellingAffinity(form.name, present.name));
  }
  const bool isReference = form.position && std::to_string(*form.position) == present.name;
  if (!option.keeps && present.kind == Kind::Number &&
      (isReference || form.name == "-" + present.name || present.name == "-" + form.name))
    score.add(Feature::DroppedSign);
}

void PlaceFeatures::addModel(const Place &place, const Listed &option, Score &score) {
  score.add(Feature::Unguided, !option.guide);
  if (!option.guide)
    return;
  const Precedent &guide = *option.guide;
  if (option.follows)
    score.add(guide.form().label == option.form->label ? Feature::Follows : Feature::InheritsGuide);
  if (guide.isPresent)
    return;
  const Adaptation &adapted = *option.adapted;
  score.add(Feature::ModelAttention, logShare(std::min(siblings.attentionTo(guide), 1.0F)));
  score.add(Feature::ModelShare, option.share > 0 ? logShare(option.share) : 0);
  score.add(Feature::ModelInPlace, !option.follows && guide.position == place.position);
  score.add(Feature::ModelUnmapped, std::min(float(adapted.unmapped), 3.0F));
  score.add(Feature::ModelSize, std::log(float(adapted.size)) / 2);
  score.add(Feature::ModelForeign, adapted.foreignness);
  score.add(Feature::ModelKinship, adapted.kinship);
  score.add(Feature::ModelUnaligned, adapted.isUnaligned);
  if (!guide.isStatement() || place.blank.role != Role::Statement)
    return;
  score.add(Feature::ModelIsFirst, (guide.index == 0) == (place.previous == 0));
  score.add(Feature::ModelAsNested, (guide.parent->parent != nullptr) == place.isInner);
  score.add(Feature::ModelAfterLike,
            guide.index > 0 &&
                gistOf(*guide.parent->children[guide.index - 1]->tree) == place.previous);
  score.add(Feature::ModelSameAction, place.lastGuide && place.lastGuide->action == guide.action);
}

void PlaceFeatures::addBlanks(const Listed &option, Score &score) {
  float notAtHand = 0, farOff = 0;
  for (const Supply *supply : option.facts->supplies) {
    notAtHand += !(supply->direct & siblings.readable);
    farOff += !supply->near && !supply->hasOther;
  }
  if (const Template::Kind kind = option.form->kind;
      (kind == Kind::Index || kind == Kind::Method) && !option.facts->supplies.empty() &&
      option.facts->supplies[0]->hasIdle)
    score.add(Feature::IntoIdleVariable);
  score.add(Feature::Arity, float(option.facts->supplies.size()) / 2);
  score.add(Feature::SparseArity, siblings.sparseness * notAtHand);
  score.add(Feature::BlanksNotAtHand, notAtHand / 2);
  score.add(Feature::BlanksFarOff, farOff);
}

} // namespace yf::prior
