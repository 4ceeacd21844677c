#include "prior/Review.h"

#include "prior/Habits.h"
#include "prior/RepairFeatures.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallSet.h>

namespace yf::prior {
namespace {

/// A long action is reached by way of near misses that lack much of it, so those must be tried too.
constexpr float maxReviewCost = 5;

class Reviewer {
public:
  using Kind = Template::Kind;

  Reviewer(const Siblings &siblings, const TreePtr &body)
      : siblings(siblings), site(siblings.site) {
    // The arguments of an expression hole are there to be read by the hole.
    visit(site.blank.role == Blank::Role::Body ? *body : *partAt(body, site.path));
    const Trees &statements = partAt(body, site.path)->children;
    leavesAtOnce = !statements.empty() && statements[0]->kind() == Kind::Jump;
    forEachPart(*body, [&](const Tree &part) { handedOn |= siblings.keptBy(part); });
  }

  /// Returns the values that it reads.
  ValueSet visit(const Tree &tree) {
    const Template &form = *tree.form;
    if (form.kind == Kind::Computed || (form.kind == Kind::Other && form.name == "??"))
      return noteOpenPart(form);
    hasNewText |= !tree.origin && (form.kind == Kind::Text || form.kind == Kind::OpenText) &&
                  !form.bytes.empty();
    if (const ValueSet value = valueIn(tree)) {
      readWhole |= value;
      return noteRead(value);
    }
    if (const ValueSet value = form.kind == Kind::Field ? valueIn(*tree.children[0]) : 0) {
      fieldsRead.insert({value, form.label});
      return noteRead(value);
    }
    if (form.frees && !tree.children.empty() && valueIn(*tree.children.back())) {
      freed |= valueIn(*tree.children.back());
      return 0;
    }
    if (form.kind == Kind::Assignment && form.name == "=")
      return visitStore(*tree.children[0], *tree.children[1]);
    // A macro, a reference or a pointer may be there to set the result.
    if ((form.kind == Kind::Address || form.isMacro) && countParts(tree, Kind::Result) > 0)
      isResultSet = true;
    movesPointer |= form.kind == Kind::Assignment && !tree.origin && valueIn(*tree.children[0]) &&
                    tree.children[0]->form->type->kind == Type::Kind::Pointer;
    ValueSet all = 0, passed = 0;
    const Type *null = nullptr;
    for (const TreePtr &child : tree.children) {
      all |= visit(*child);
      hasNullBeforeValue |= valueIn(*child) && child->form->type == null;
      null = child->kind() == Kind::Null ? child->form->type : null;
      passedTwice |= passed & valueIn(*child);
      isOutOfOrder |=
          valueIn(*child) && passed > 2 * valueIn(*child) - 1 && form.kind != Kind::Assignment;
      passed |= valueIn(*child) & siblings.readable;
    }
    leaves |= form.kind == Kind::Jump;
    return all;
  }

  void addFeatures(Score &score) const {
    const ValueSet unread = unreadValues();
    float symbols = 0, tokens = 0, objects = 0, owed = 0;
    forEachValue(siblings.readable, [&](unsigned index) {
      const std::optional<int> symbol = site.values[index]->symbol;
      const bool isToken = symbol && siblings.model.grammar.symbols[*symbol].isTerminal;
      const bool isDropped = (unread & ~freed & ~written()) >> index & 1;
      (isToken ? tokens : symbols) += isDropped;
      objects += isDropped && !site.values[index]->type->isNumber();
      owed += (freed | stored) >> index & 1 ? 0 : siblings.symbolUses[index].freed;
    });
    score.add(Feature::ArgumentUnread, float(countOf(unread & ~freed & written())));
    score.add(Feature::SymbolUnread, symbols);
    score.add(Feature::TokenUnread, tokens);
    score.add(Feature::ObjectUnread, std::sqrt(objects));
    score.add(Feature::OverwritesValue, overwritesValue);
    score.add(Feature::LinksToItself, linksToItself);
    score.add(Feature::MovesPointer, movesPointer);
    score.add(Feature::NullBeforeValue, hasNullBeforeValue);
    score.add(Feature::OnlyFreed, float(countOf(unread & freed)));
    score.add(Feature::ReadAgain, std::sqrt(float(countOf(readAgain))));
    score.add(Feature::PassedTwice, passedTwice != 0);
    score.add(Feature::OutOfOrder, isOutOfOrder);
    if (site.blank.role != Blank::Role::Body)
      return;
    score.add(Feature::FreeMissing, owed);
    score.add(Feature::Leak, float(countOf(siblings.owned & ~freed & ~handedOn & ~passedOn())));
    score.add(Feature::ChangedAndDropped, siblings.result && (onlyChanged & ~passedOn()));
    score.add(Feature::LeavesAtOnce, leavesAtOnce);
    score.add(Feature::ResultReadUnset, isResultReadUnset && !siblings.inheritsResult);
    score.add(Feature::ResultReplaced, isResultReadUnset && isResultSet);
    score.add(Feature::ResultIsConstant, isResultConstant && read != 0);
    if (siblings.result && !isResultSet && !leaves)
      score.add(siblings.inheritsResult ? Feature::ResultLeftToBison : Feature::ResultMissing);
  }

  /// The text may stand in for the value that the examples happen to give the argument.
  bool hasTextBesideUnread() const { return hasNewText && (unreadValues() & ~freed & written()); }

  /// An expression may be there to pass on just one field.
  const Template *partlyRead() const {
    const Template *value = nullptr;
    const ValueSet kept = isResultSetWhole ? 0 : inherited();
    forEachValue(siblings.readable & ~readWhole & ~mayBeRead & ~kept, [&](unsigned index) {
      const std::vector<uint64_t> &usual = siblings.symbolUses[index].usualFields;
      const size_t taken = llvm::count_if(usual, [&](uint64_t field) {
        return fieldsRead.count({1U << index, field}) != 0;
      });
      if (taken < usual.size() && (taken > 1 || site.blank.role == Blank::Role::Body))
        value = site.values[index];
    });
    return value;
  }

private:
  ValueSet valueIn(const Tree &tree) const { return siblings.valueIn(tree); }
  ValueSet unreadValues() const {
    return siblings.readable & ~read & ~mayBeRead & ~passedOn() & ~siblings.readEarlier;
  }
  ValueSet written() const { return site.isListWritten ? site.listed : 0; }

  /// The $1 that Bison has copied to $$, if that is all the result.
  ValueSet passedOn() const { return isResultSet ? 0 : inherited(); }

  ValueSet inherited() const {
    const auto first = llvm::find_if(site.values, [&](const Template *value) {
      return value->kind == Kind::Value && value->position == 1;
    });
    return !siblings.inheritsResult || first == site.values.end()
               ? 0
               : 1U << (first - site.values.begin());
  }

  /// A number that is yet to be found may read any number or field, and another hole anything.
  ValueSet noteOpenPart(const Template &form) {
    mayBeRead |= form.kind == Kind::Computed ? ~ValueSet(0) : ~written();
    return 0;
  }

  ValueSet noteRead(ValueSet value) {
    if (value & siblings.result) {
      isResultReadUnset |= !isResultSet;
      isResultConstant = false;
    } else {
      readAgain |= read & value;
      read |= value;
      onlyChanged &= ~value;
    }
    return value;
  }

  ValueSet visitStore(const Tree &target, const Tree &source) {
    const ValueSet values = visit(source);
    stored |= valueIn(source);
    overwritesValue |= target.kind() == Kind::Value && !target.origin;
    linksToItself |= !source.origin && source.form->isValue() && source.form->type->isPointer() &&
                     countLabel(target, source.form->label) > 0;
    const Tree *whole = &wholeOf(target);
    if (whole->kind() != Kind::Result) {
      const ValueSet before = read, changed = visit(target);
      onlyChanged |= changed & ~before;
      return values | changed;
    }
    isResultSet = true;
    isResultSetWhole |= whole == &target;
    isResultConstant = whole == &target && source.form->isLiteral();
    return values;
  }

  const Siblings &siblings;
  const components::Site &site;
  ValueSet read = 0, mayBeRead = 0, readAgain = 0, passedTwice = 0, freed = 0, stored = 0;
  ValueSet readWhole = 0, handedOn = 0, onlyChanged = 0;
  llvm::SmallSet<std::pair<ValueSet, uint64_t>, 8> fieldsRead;
  bool isResultSet = false, isResultReadUnset = false, isResultConstant = false, leaves = false,
       isOutOfOrder = false, isResultSetWhole = false, hasNewText = false, leavesAtOnce = false;
  bool overwritesValue = false, linksToItself = false, movesPointer = false,
       hasNullBeforeValue = false;
};

Score startReview(const Siblings &siblings, Observation *record = nullptr) {
  return siblings.score(
      endKind, siblings.site.path.empty() ? Context::RepairReview : Context::FillReview, record);
}

} // namespace

float review(const Siblings &siblings, const TreePtr &body) {
  const Reviewer reviewer(siblings, body);
  Score score = startReview(siblings);
  reviewer.addFeatures(score);
  score.sum = std::clamp(score.sum, -maxReviewCost, 0.0F);
  score.add(Feature::SkippedField, reviewer.partlyRead() != nullptr);
  return std::max(-score.sum, 0.0F);
}

float costOfAnswer(const Siblings &siblings, const TreePtr &body, Observation *record) {
  const Reviewer reviewer(siblings, body);
  Score score = startReview(siblings, record);
  reviewer.addFeatures(score);
  score.sum = std::min(score.sum, 0.0F);
  score.add(Feature::SkippedField, reviewer.partlyRead() != nullptr);
  score.add(Feature::TextBesideUnread, reviewer.hasTextBesideUnread());
  for (const Breach &breach : findBreaches(siblings, *body))
    score.add(breach.feature, breach.strength);
  if (siblings.isRepair())
    addRepairFeatures(siblings, body, score);
  return std::max(-score.sum, 0.0F);
}

const Template *findPartlyRead(const Siblings &siblings, const TreePtr &body) {
  return Reviewer(siblings, body).partlyRead();
}

} // namespace yf::prior
