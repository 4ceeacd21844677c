#include "prior/Options.h"

#include "components/Formats.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;
using components::Fit;

/// As in $1->sym->name.
constexpr int maxSteps = 2;
/// Deeper code comes only from following a sibling.
constexpr unsigned maxFreeDepth = 5;
/// Each function that no action calls has places of its own. If all of them were offered in each,
/// listing would take the square of their number.
constexpr size_t maxNestedNewCalls = 100;
/// A precedent is worth so much less as a model for each value that the site lacks, for standing in
/// another sort of place, and for code that means nothing outside its own action.
constexpr float worthIfUnmapped = 0.2F, worthElsewhere = 0.3F, worthIfUnportable = 0.01F;
/// Statements come in more shapes than the arguments of one function do.
constexpr size_t modelsOfAssignment = 24, modelsOfIf = 10, modelsOfOthers = 4;

bool isNewCall(const Template &form, const LabelUses &uses) {
  return (form.kind == Kind::Call || form.kind == Kind::Method) && !form.isSystem &&
         !form.isRequested && uses.isUnused();
}

bool isStep(const Template &form) {
  return form.kind == Kind::Field || form.kind == Kind::Dereference || form.kind == Kind::Index ||
         (form.blanks.size() == 1 && form.type != voidType() &&
          (form.kind == Kind::Method || form.kind == Kind::Call || form.kind == Kind::Cast ||
           form.kind == Kind::Address));
}

bool takesExpression(const Blank &blank) {
  return blank.role != Role::Body && blank.role != Role::Statement && blank.role != Role::Format &&
         blank.role != Role::NewText && !blank.isLikeFirst && !blank.nonterminal;
}

bool takesAnyNumber(const Template &form) {
  return form.isVariant && !form.blanks.empty() && form.blanks.back().role == Role::Variadic &&
         !components::hasFormat(form);
}

/// Whether the blanks of a template can follow those of another, as when only the callee differs.
bool canInherit(const Template &form, const Precedent &guide) {
  const Template &other = guide.form();
  const auto isOperator = [](const Template &each) {
    return each.op && each.kind != Kind::Assignment;
  };
  if (form.kind != other.kind && !(isOperator(form) && isOperator(other)))
    return false;
  if (form.kind == Kind::If || form.label == other.label)
    return true;
  size_t agreeing = 0;
  for (size_t i = 0; i < std::min(form.blanks.size(), other.blanks.size()); ++i)
    agreeing += form.blanks[i].type == other.blanks[i].type || isOperator(form);
  return 2 * agreeing > form.blanks.size() ||
         (agreeing > 0 && form.blanks.size() == other.blanks.size());
}

} // namespace

OptionLister::OptionLister(Siblings &siblings, const Evidence &evidence, bool offersJoins)
    : siblings(siblings), catalog(siblings.model.catalog), site(siblings.site), evidence(evidence),
      offersJoins(offersJoins) {
  findReachableTypes();
}

void OptionLister::findReachableTypes() {
  std::unordered_map<const Type *, std::vector<const Template *>> stepsFrom;
  for (const Template *form : catalog.store.all()) {
    if (form->kind == Kind::Local || (form->kind == Kind::Variable && siblings.isAvailable(*form)))
      reachable[form->type];
    // A function that nothing calls would put every type within reach of every other.
    const bool isCall = form->kind == Kind::Call || form->kind == Kind::Cast;
    if (isStep(*form) &&
        (isCall ? siblings.usesOf(form->label).count > 0 : siblings.isAvailable(*form)))
      stepsFrom[form->blanks[0].type].push_back(form);
  }
  for (size_t i = 0; i < site.values.size(); ++i)
    reachable[site.values[i]->type] |= 1U << i;
  for (int step = 0; step < maxSteps; ++step)
    for (const auto &[type, values] : std::unordered_map(reachable)) {
      std::vector<const Type *> views = {type, components::recordOf(type)};
      llvm::append_range(views, components::recordOf(type)->bases);
      for (const Type *view : views)
        for (const Template *form : stepsFrom[view])
          if (view == type || form->blanks[0].role == Role::Receiver)
            reachable[form->type] |= values;
    }
}

const Supply &OptionLister::supplyFor(const Blank &blank) {
  const auto [entry, isNew] = supplies.try_emplace({blank.type, blank.role});
  Supply &supply = entry->second;
  if (!isNew)
    return supply;
  for (size_t i = 0; i < site.values.size(); ++i) {
    supply.direct |= ValueSet(catalog.fits(*site.values[i], blank)) << i;
    if (const Type *object = site.values[i]->type->pointee; object && !isScalar(object))
      supply.pointed |= ValueSet(object == blank.type && blank.readsValue()) << i;
  }
  for (const auto &[type, values] : reachable)
    if (components::fitOf(type, blank, catalog.sketch.isCxx) != Fit::None) {
      supply.near |= values;
      supply.isFeasible = true;
    }
  supply.isPointer = blank.type && blank.role == Role::Argument &&
                     (blank.type->isPointer() || blank.type->element);
  const bool needsObject = blank.role == Role::Receiver || blank.role == Role::Target;
  for (const auto &[form, fit] : catalog.fitting(blank))
    if (siblings.isAvailable(*form) && fit != Fit::Loose) {
      supply.hasOther |= form->blanks.empty() && form->kind != Kind::Computed;
      if (form->kind == Kind::Call && !form->isSystem && form->blanks.size() == 1 &&
          supply.isPointer)
        forEachValue(siblings.readable & ~supply.direct, [&, form = form](unsigned i) {
          supply.wrapped |= ValueSet(catalog.fits(*site.values[i], form->blanks[0])) << i;
        });
      supply.hasIdle |= siblings.isIdleVariable(*form);
      supply.isFeasible |= needsObject
                               ? siblings.usesOf(form->label).count > 0 &&
                                     form->kind != Kind::Dereference && form->kind != Kind::Index
                               : form->kind == Kind::Call || form->blanks.empty();
    }
  return supply;
}

ValueSet OptionLister::storableIn(const Type *type) {
  const auto [entry, isNew] = storable.try_emplace(type);
  if (isNew)
    for (const Template *form : catalog.store.all())
      if (form->kind == Kind::Field && form->blanks[0].type == components::recordOf(type) &&
          siblings.isAvailable(*form))
        entry->second |= supplyFor({form->type, Role::Source}).direct;
  return entry->second;
}

bool OptionLister::isFeasible(const Template &form) {
  if (form.kind == Kind::Join &&
      (!offersJoins || (form.joiner == Template::Joiner::Sprintf && !site.canBeFollowed &&
                        site.blank.role != Role::Body)))
    return false;
  const bool looksInside =
      form.kind == Kind::Dereference || form.kind == Kind::Index || form.kind == Kind::Cast;
  for (const Blank &blank : form.blanks) {
    if (!takesExpression(blank))
      continue;
    const Supply &supply = supplyFor(blank);
    const bool needsValue = blank.role == Role::Variadic &&
                            (form.isVariant || form.kind == Kind::Join) && !form.isPlace;
    if (!supply.isFeasible ||
        (looksInside && &blank == &form.blanks[0] && !reachable.count(blank.type) &&
         siblings.usesOf(form.label).count == 0) ||
        (needsValue && !supply.near && siblings.usesOf(form.label).count == 0))
      return false;
  }
  return true;
}

const Models &OptionLister::modelsOf(const Listed &option, uint64_t position) {
  auto &known = option.facts->models;
  if (known.empty()) {
    std::set<uint64_t> positions = {0};
    siblings.forEachUse(option.form->label,
                        [&](const Precedent &precedent) { positions.insert(precedent.position); });
    for (const uint64_t each : positions)
      known.emplace_back(each, std::nullopt);
  }
  auto *entry = llvm::partition_point(known, [&](auto &each) { return each.first < position; });
  if (entry == known.end() || entry->first != position)
    entry = known.begin();
  if (!entry->second)
    entry->second = findModels(*option.form, position);
  return *entry->second;
}

Models OptionLister::findModels(const Template &form, uint64_t position) {
  struct Group {
    const Precedent *best = nullptr;
    float top = 0, sum = 0;
  };
  std::vector<Group> groups;
  std::unordered_map<uint64_t, size_t> byShape;
  float total = 0;
  siblings.forEachUse(form.label, [&](const Precedent &precedent) {
    const Template &other = precedent.form();
    const bool isAlike =
        &other == &form || (takesAnyNumber(form) && takesAnyNumber(other)) ||
        (other.blanks.size() == form.blanks.size() && (other.type == form.type || form.op) &&
         form.kind != Kind::Call && other.blanks[0].type == form.blanks[0].type);
    if (!isAlike)
      return;
    const Adaptation &adapted = siblings.adapt(precedent);
    const float weight = siblings.attentionTo(precedent) *
                         std::pow(worthIfUnmapped, float(adapted.unmapped)) *
                         (precedent.position == position ? 1 : worthElsewhere) *
                         (adapted.isPortable ? 1 : worthIfUnportable);
    const auto [at, isFirst] = byShape.try_emplace(adapted.shape, groups.size());
    Group &group = isFirst ? groups.emplace_back() : groups[at->second];
    if (!group.best || weight > group.top)
      group = {&precedent, weight, group.sum};
    group.sum += weight;
    total += weight;
  });
  llvm::stable_sort(groups, [](const Group &a, const Group &b) { return a.sum > b.sum; });
  const size_t limit = form.kind == Kind::Assignment ? modelsOfAssignment
                       : form.kind == Kind::If       ? modelsOfIf
                                                     : modelsOfOthers;
  Models best;
  for (const Group &group : llvm::ArrayRef<Group>(groups).take_front(limit))
    best.push_back({group.best, &siblings.adapt(*group.best), total > 0 ? group.sum / total : 0});
  return best;
}

Listed OptionLister::describe(const Template &form, Fit fit) {
  Listed option{{&form}, fit};
  const auto [entry, isNew] = facts.try_emplace(&form);
  TemplateFacts &own = *(option.facts = &entry->second);
  if (!isNew)
    return option;
  own.uses = &siblings.usesOf(form.label);
  own.words = &siblings.model.glossary.wordsOf(form);
  for (const Blank &blank : form.blanks)
    if (takesExpression(blank))
      own.supplies.push_back(&supplyFor(blank));
  const auto shareIn = [&](const std::unordered_map<uint64_t, float> &shares) {
    const auto found = shares.find(form.label);
    return found == shares.end() ? 0 : std::sqrt(std::min(found->second, 1.0F));
  };
  if (!form.blanks.empty() && !own.uses->isUnused())
    for (const SymbolUses &uses : siblings.symbolUses)
      own.symbolShares.emplace_back(shareIn(uses.underLabel), shareIn(uses.nearLabel));
  return option;
}

const std::vector<Listed> &OptionLister::offersFor(const Blank &blank) {
  const auto &fitting = catalog.fitting(blank);
  const auto [entry, isNew] = offers.try_emplace(&fitting);
  if (!isNew)
    return entry->second;
  // An operator is offered for the blank's own type alone.
  const Type *type = blank.type;
  const Type *computed = type && type->isNumber() && type != boolType() ? promote(type) : intType();
  std::set<uint64_t> leaves;
  for (const auto &[form, fit] : fitting)
    if (siblings.isAvailable(*form) && isFeasible(*form) &&
        (form->kind != Kind::Operator || !form->type->isNumber() || form->type == computed) &&
        (!form->blanks.empty() || leaves.insert(form->label).second))
      entry->second.push_back(describe(*form, fit));
  return entry->second;
}

const std::vector<Listed> &OptionLister::briefOffersFor(const Blank &blank) {
  const std::vector<Listed> &all = offersFor(blank);
  const auto [entry, isNew] = briefOffers.try_emplace(&all);
  if (!isNew)
    return entry->second;
  Glossary &glossary = siblings.model.glossary;
  std::vector<std::pair<float, size_t>> calls;
  for (size_t i = 0; i < all.size(); ++i)
    if (isNewCall(*all[i].form, *all[i].facts->uses)) {
      const WordList &name = glossary.wordsOf(*all[i].form);
      const RuleWords &rule = siblings.words;
      float match = 0;
      for (const WordList *words : {&rule.tokens, &rule.leftSide, &rule.symbols})
        match += glossary.coverage(name, *words);
      calls.emplace_back(-match, i);
    }
  llvm::sort(calls);
  std::vector<bool> isDropped(all.size());
  for (size_t rank = maxNestedNewCalls; rank < calls.size(); ++rank)
    isDropped[calls[rank].second] = true;
  for (size_t i = 0; i < all.size(); ++i)
    if (!isDropped[i])
      entry->second.push_back(all[i]);
  return entry->second;
}

/// One for each sibling that the template could follow.
void OptionLister::addOptions(const Place &place, const Listed &option,
                              std::vector<Listed> &options) {
  const Template &form = *option.form;
  if (form.blanks.empty()) {
    Listed &added = options.emplace_back(option);
    added.follows = place.guide && place.guide->form().label == form.label;
    added.guide = added.follows ? place.guide : nullptr;
    return;
  }
  const bool inherits = place.guide && canInherit(form, *place.guide);
  const bool isSame = inherits && place.guide->form().label == form.label;
  if (inherits) {
    Listed &added = options.emplace_back(option);
    added.guide = place.guide;
    added.adapted = guideAdapted;
    added.follows = true;
  }
  if (place.depth >= maxFreeDepth)
    return;
  const Models none;
  const Models &guides = option.facts->uses->isUnused() ? none : modelsOf(option, place.position);
  for (const Model &model : guides)
    if (!isSame || place.guide->isPresent || model.adapted->shape != guideAdapted->shape) {
      Listed &added = options.emplace_back(option);
      added.guide = model.guide;
      added.adapted = model.adapted;
      added.share = model.share;
    }
  const bool isCall =
      form.kind == Kind::Call || form.kind == Kind::Method || form.kind == Kind::Field;
  if (!isCall || (guides.empty() && (!inherits || place.guide->isPresent)))
    options.push_back(option);
}

void OptionLister::addProductions(const Place &place, std::vector<Listed> &options) {
  for (const Template *form : site.productions[*place.blank.nonterminal]) {
    if (form) {
      addOptions(place, describe(*form, Fit::Exact), options);
      const auto value = llvm::find(site.values, form);
      options.back().value =
          value == site.values.end() ? int8_t(-1) : int8_t(value - site.values.begin());
      continue;
    }
    for (const auto &[literal, fit] : catalog.fitting(place.blank))
      if (literal->isLiteral() && siblings.isAvailable(*literal))
        addOptions(place, describe(*literal, fit), options);
    addInvented(place, options);
  }
}

/// The code that is being edited can be kept, even where no template could make it.
void OptionLister::addPresent(const Place &place, std::vector<Listed> &options) {
  std::vector<const Precedent *> parts = reusableParts(place.replaced);
  if (place.guide && place.guide->isPresent)
    parts.insert(parts.begin(), place.guide);
  std::set<uint64_t> added;
  for (const Precedent *part : parts) {
    const Template &form = part->form();
    const bool isOwn = part == place.guide;
    const Fit fit = isOwn && part->isStatement() ? Fit::Exact : catalog.fit(form, place.blank);
    if (fit == Fit::None || form.kind == Kind::Local || !added.insert(part->tree->hash).second)
      continue;
    const bool isListed =
        form.blanks.empty() && form.kind != Kind::Block &&
        llvm::any_of(options, [&](auto &other) { return other.form->label == form.label; });
    if (!isListed) {
      Listed &option = options.emplace_back(Listed{{&form, part, true}, fit});
      option.follows = isOwn;
    }
  }
}

std::vector<Listed> OptionLister::list(const Place &place) {
  guideAdapted = place.guide && !place.guide->isPresent ? &siblings.adapt(*place.guide) : nullptr;
  std::vector<Listed> options;
  if (place.blank.nonterminal) {
    addProductions(place, options);
  } else if (place.blank.role == Role::NewText) {
    addInvented(place, options);
  } else {
    llvm::SmallVector<uint64_t> values;
    for (size_t i = 0; i < site.values.size(); ++i)
      if (const Fit fit = catalog.fit(*site.values[i], place.blank); fit != Fit::None) {
        options.push_back({{site.values[i]}, fit, int8_t(i)});
        values.push_back(site.values[i]->label);
      }
    const std::vector<Listed> &offers =
        place.parent && isNewCall(*place.parent, siblings.usesOf(place.parent->label))
            ? briefOffersFor(place.blank)
            : offersFor(place.blank);
    options.reserve(options.size() + offers.size() + offers.size() / 2);
    for (const Listed &offer : offers)
      if (const Template &form = *offer.form;
          (form.kind != Kind::Join || form.joiner != Template::Joiner::Sprintf ||
           place.context() == Context::Source) &&
          !llvm::is_contained(values, form.label))
        addOptions(place, offer, options);
    addInvented(place, options);
    addPresent(place, options);
  }
  if (place.isReplacement)
    llvm::erase_if(options, [&](const Listed &option) {
      const bool isSame = option.form->label == place.replaced->form().label;
      return isSame &&
             (option.keeps ? option.guide == place.replaced : option.form->blanks.empty());
    });
  if (place.blank.role == Role::Statement && !place.isLone)
    options.emplace_back();
  return options;
}

} // namespace yf::prior
