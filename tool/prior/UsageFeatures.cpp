// The features of an option that depend on what has been written so far.
#include "prior/Prior.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

} // namespace

/// How far one of these values is yet to be freed: by its %destructor, or as siblings would.
float Prior::owed(ValueSet values, const Usage &usage) const {
  values &= ~usage.freed & ~usage.stored;
  float most = (values & siblings.owned & ~usage.handedOn) != 0;
  forEachValue(values,
               [&](unsigned value) { most = std::max(most, siblings.symbolUses[value].freed); });
  return most;
}

void Prior::addUsage(const Place &place, const Listed &option, const Usage &usage, Score &score) {
  const ValueSet unread = siblings.readable & ~usage.read;
  if (place.blank.role == Role::Statement) {
    score.add(Feature::IsFirst, usage.statements == 0);
    score.add(Feature::AfterJump, usage.hasJumped && option.form);
    score.add(Feature::AnyUnread, unread != 0);
    const bool isResultUnset = siblings.result && !usage.isResultSet && !usage.isResultSetLater;
    score.add(Feature::ResultUnset, isResultUnset);
    const bool isDone = !unread && !isResultUnset && usage.statements > 0;
    score.add(Feature::NothingLeft, isDone);
    if (usage.isResultSet && siblings.result)
      score.add(Feature::FieldsAwait,
                (unread & lister.storableIn(siblings.resultValue().type)) != 0);
    // The sibling's statement is there for a value that this rule does not have.
    if (isDone && option.guide && !option.guide->isPresent) {
      const Adaptation &adapted = option.adapted ? *option.adapted : siblings.adapt(*option.guide);
      score.add(Feature::ModelIdle, adapted.unmapped > 0 || adapted.isUnaligned);
    }
    score.add(Feature::AssignsUnsetResult,
              isResultUnset && option.form && option.form->name == "=");
  }
  if (!option.form)
    return addEndUsage(usage, score);
  if (option.keeps)
    return score.add(Feature::KeptAgain,
                     (usage.kept & keptBit(place.replaced, *option.guide)) != 0);
  const Template &form = *option.form;
  if (form.kind == Kind::Null && place.blank.role != Role::Statement) {
    const Supply &supply = lister.supplyFor(place.blank);
    score.add(Feature::UnreadWaits, (unread & (supply.direct | supply.wrapped)) != 0);
  }
  if ((form.kind == Kind::Call && !form.isSystem) || form.kind == Kind::Method)
    addCoverage(place, option, usage, score);
  if (option.value >= 0 || form.kind == Kind::Local)
    return addValueUsage(place, option, usage, score);
  if (place.blank.role == Role::Target && place.parent && place.parent->kind == Kind::Assignment)
    addTargetUsage(form, usage, score);
  if (option.guide && !option.guide->isPresent && !form.blanks.empty())
    addModelUsage(option, usage, score);
  if (!form.blanks.empty())
    addBlankUsage(place, option, usage, score);
}

void Prior::addEndUsage(const Usage &usage, Score &score) const {
  score.add(Feature::StatementCount, float(usage.statements) / 2);
  score.add(Feature::ListedUnread, std::min(countOf(siblings.site.listed & ~usage.read), 2));
  score.add(Feature::AnyListedUnread, (siblings.site.listed & ~usage.read) != 0);
  score.add(Feature::LocalUnread, countOf(usage.localsRead) < int(usage.locals.size()));
  score.add(Feature::Owed, owed(usage.read & siblings.readable, usage));
}

void Prior::addValueUsage(const Place &place, const Listed &option, const Usage &usage,
                          Score &score) {
  const ValueSet unread = siblings.readable & ~usage.read;
  if (option.value < 0) {
    const size_t index = llvm::find(usage.locals, option.form) - usage.locals.begin();
    score.add(Feature::Unread, index >= Usage::trackedLocals || !(usage.localsRead >> index & 1));
    score.add(Feature::IsLastRead, index + 1 == usage.locals.size());
    return;
  }
  const ValueSet self = 1U << option.value;
  if (place.isLast)
    score.add(Feature::LeavesUnread, (unread & ~self & siblings.site.listed) != 0);
  if (self & siblings.result) {
    score.add(usage.isResultSet ? Feature::ResultSet : Feature::ResultUnset);
    score.add(Feature::ReplacesResult, usage.isResultSet && place.blank.role == Role::Target &&
                                           place.parent && place.parent->name == "=");
    score.add(Feature::OfResult, usage.isResultSetLater);
    return;
  }
  score.add(Feature::Unread, !(usage.read & self));
  score.add(Feature::SparseReread, usage.read & self ? siblings.sparseness : 0);
  score.add(Feature::UnreadListed, (self & unread & siblings.site.listed) != 0);
  score.add(Feature::NextInOrder, lowestOf(unread & lister.supplyFor(place.blank).direct) == self);
  score.add(Feature::SkipsWrappable,
            (unread & (self - 1) & lister.supplyFor(place.blank).wrapped) != 0);
  // As in "$1->next = $2; $$ = $1".
  score.add(Feature::ReturnsChanged, place.blank.role == Role::Source && place.blank.name.empty() &&
                                         !usage.isResultSet && (self & usage.read & ~usage.stored));
  score.add(Feature::StoresUnread,
            place.blank.role == Role::Source && !place.blank.name.empty() && (self & unread));
  score.add(Feature::AfterLastRead, option.value > usage.lastRead);
  score.add(Feature::IsLastRead, option.value == usage.lastRead);
  score.add(Feature::Freed, (usage.freed & self) != 0);
  score.add(Feature::Stored, (usage.stored & self) != 0);
  score.add(Feature::Owed, owed(self, usage));
}

/// Deals the unread values out to the call's blanks, as they are or else in a wrapper.
void Prior::addCoverage(const Place &place, const Listed &call, const Usage &usage, Score &score) {
  const ValueSet unread = siblings.readable & ~usage.read;
  ValueSet left = unread;
  float wrapped = 0, nulls = 0;
  for (const Supply *supply : call.facts->supplies) {
    const ValueSet direct = (supply->direct | supply->pointed) & left;
    const ValueSet taken = lowestOf(direct ? direct : supply->wrapped & left);
    wrapped += taken && !direct;
    nulls += !taken && supply->isPointer;
    left &= ~taken;
  }
  score.add(Feature::ConsumesWrapped, wrapped);
  score.add(left == unread ? Feature::OnlyPads : Feature::PadsWithNull, std::sqrt(nulls));
  score.add(Feature::OnlyNulls, nulls > 0 && nulls == float(call.facts->supplies.size()));
  if (place.blank.role == Role::Statement && siblings.result && left == unread)
    score.add(usage.isResultSet ? Feature::IdleAfterResult : Feature::IdleBesideResult);
  if (place.blank.role == Role::Argument) {
    score.add(Feature::WrapsNext,
              call.facts->supplies.size() == 1 &&
                  (lowestOf(unread) & ~left & lister.supplyFor(place.blank).wrapped));
  } else if (unread) {
    const bool fieldsTakeRest = !place.isLast && place.blank.role == Role::Source &&
                                !(left & ~lister.storableIn(call.form->type));
    score.add(!left            ? Feature::CoversAll
              : fieldsTakeRest ? Feature::LeavesForFields
                               : Feature::LeavesSome);
    score.add(Feature::CoversExactly, !left && nulls + wrapped == 0);
    const LabelUses &uses = *call.facts->uses;
    score.add(Feature::AwaitedCovers,
              !left && uses.isUnused() && uses.flow && uses.flow->produced == 0);
  }
}

void Prior::addTargetUsage(const Template &target, const Usage &usage, Score &score) {
  const Supply &supply = lister.supplyFor({target.type, Role::Source});
  const ValueSet unread = siblings.readable & ~usage.read;
  score.add(Feature::TargetTakesUnread, supply.direct & unread ? 1
                                        : supply.near & unread ? 0.3F
                                                               : 0);
  if (target.kind == Kind::Field && !(usage.targets & bloomBit(target.label))) {
    const bool isOfResult =
        usage.isResultSet && (lister.supplyFor(target.blanks[0]).direct & siblings.result);
    score.add(Feature::AwaitedField, isOfResult && (supply.direct & unread));
  }
  float likeness = 0;
  forEachValue(supply.near & unread, [&](unsigned value) {
    likeness = std::max(likeness, placeFeatures.likenessToValues(target)[value]);
  });
  score.add(Feature::TargetNamedLikeUnread, likeness);
  score.add(Feature::TargetRepeats, (usage.targets & bloomBit(target.label)) != 0);
}

void Prior::addModelUsage(const Listed &option, const Usage &usage, Score &score) {
  const Precedent &guide = *option.guide;
  const Adaptation &adapted = *option.adapted;
  const ValueSet unread = siblings.readable & ~usage.read;
  const ValueSet reads = adapted.reads & siblings.readable & ~adapted.frees;
  score.add(Feature::ModelReadsUnread,
            unread ? float(countOf(reads & unread)) / float(countOf(unread)) : 0);
  score.add(Feature::ModelReadsAgain, (reads & usage.read) != 0);
  score.add(Feature::ModelReadsNext, (reads & lowestOf(unread)) != 0);
  if (adapted.setsResult)
    score.add(usage.isResultSet || usage.isResultSetLater ? Feature::ModelSetsResultAgain
                                                          : Feature::ModelSetsResult);
  score.add(Feature::ModelNeedsResult, adapted.needsResult && !usage.isResultSet);
  score.add(Feature::ModelLacksLocal,
            adapted.local && !llvm::is_contained(usage.locals, adapted.local));
  if (guide.isStatement())
    score.add(Feature::ModelRepeats,
              (usage.shapes & bloomBit(mixHash(gistOf(*guide.tree), adapted.reads))) != 0);
  if (adapted.frees) {
    score.add(Feature::ModelFreesOwed, owed(adapted.frees & usage.read, usage));
    score.add(Feature::ModelFreesBadly,
              (adapted.frees & (usage.freed | usage.stored | unread)) != 0);
  }
}

void Prior::addBlankUsage(const Place &place, const Listed &option, const Usage &usage,
                          Score &score) {
  const Template &form = *option.form;
  const ValueSet unread = siblings.readable & ~usage.read;
  ValueSet left = unread, direct = 0;
  float rereads = 0, near = 0;
  for (const Supply *supply : option.facts->supplies) {
    direct |= supply->direct;
    rereads += !(supply->direct & left) && (supply->direct & siblings.readable);
    left &= ~lowestOf(supply->direct & left);
  }
  const ValueSet consumed = unread & ~left;
  for (const Supply *supply : option.facts->supplies)
    if (!(supply->direct & consumed) && (supply->near & left)) {
      left &= ~lowestOf(supply->near & left);
      ++near;
    }
  score.add(Feature::Consumes, float(countOf(consumed)) / 2);
  score.add(Feature::ConsumesAny, consumed != 0);
  score.add(Feature::ConsumesAll, unread && consumed == unread);
  score.add(Feature::ConsumesNear, near);
  score.add(Feature::Rereads, rereads / 2);
  // With no sibling to follow and every argument used, what is left to pass is a constant.
  if (siblings.site.listed && !(unread & siblings.site.listed) && !place.guide &&
      place.blank.role == Role::Argument)
    score.add(Feature::NestsAfterListed);
  // As in "a->f = b->f".
  if (form.kind == Kind::Field && place.blank.role == Role::Source &&
      (usage.targets & bloomBit(form.label)))
    score.add(Feature::SameField);
  score.add(Feature::UnreadFitsHere, (unread & lister.supplyFor(place.blank).direct) != 0 &&
                                         place.blank.role != Role::Statement);
  if (place.isLast)
    score.add(Feature::LeavesUnread, (left & siblings.site.listed) != 0);
  if (direct & siblings.result)
    score.add(usage.isResultSet ? Feature::TakesSetResult : Feature::TakesUnsetResult);
  if (form.frees) {
    score.add(Feature::FreesOwed, owed(direct & usage.read, usage));
    bool isDue = false;
    forEachValue(siblings.owned & usage.read & ~usage.freed & ~usage.handedOn,
                 [&](unsigned value) { isDue |= siblings.symbolUses[value].destructor == &form; });
    score.add(Feature::CallsDestructor, isDue && !option.guide);
  }
  if (!usage.locals.empty())
    score.add(Feature::TakesLocal, llvm::any_of(form.blanks, [&](const Blank &blank) {
                return blank.type && siblings.model.catalog.fits(*usage.locals.back(), blank);
              }));
  if (!form.declared.empty())
    score.add(Feature::DeclaresAnother, !usage.locals.empty());
  float passed = 0, around = 0;
  if (!option.facts->symbolShares.empty())
    forEachValue(unread, [&](unsigned value) {
      passed = std::max(passed, option.facts->symbolShares[value].first);
      around = std::max(around, option.facts->symbolShares[value].second);
    });
  score.add(Feature::SymbolIsPassed, passed);
  score.add(Feature::SymbolIsAround, around);
}

} // namespace yf::prior
