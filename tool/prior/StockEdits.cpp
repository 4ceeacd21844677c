#include "prior/StockEdits.h"

#include "prior/CallSwaps.h"
#include "prior/ClauseEdits.h"
#include "prior/GuardEdits.h"
#include "prior/PrintEdits.h"
#include "prior/StoreEdits.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using components::TemplateStore;
using Kind = Template::Kind;

/// Each is the cost of the whole sort, which its members share.
constexpr float offByOneCost = 4, fallbackCost = 5, storeCost = 3, branchCost = 3.5F,
                unbranchCost = 1, plainValueCost = 2, recoveryCost = 2, crashReportCost = 1,
                clauseCost = 0.5F, fittingCalleeCost = 0.5F, printCost = 2, oppositeCost = 3,
                renameCost = 2, shorteningCost = 2.5F, lostBreakCost = 1, comparisonCost = 2,
                lostOperatorCost = 0.5F, inverseCost = 2.5F, callSwapCost = 2.5F, elementCost = 3,
                siblingClauseCost = 2.5F;
/// A function that no action calls, beside some that actions do; and "$1->f" for "$2->f".
constexpr float unusedCost = 1, otherOwnerCost = 2;
/// An action that once worked lacks a store less often than a near miss does.
constexpr float lostStoreCost = 6;
/// A pointer that is freed and then left dangling has most likely lost its store.
constexpr float refillCost = 1.5F;
/// A variable that actions read and none changes has probably lost the statement that did.
constexpr float firstCountCost = 3, furtherCountCost = 4.5F;
/// New statements that help in one example and harm in another lack only a condition.
constexpr float hazardGuardCost = 0.5F, siblingGuardCost = 1.5F, computedGuardCost = 2.5F;

constexpr std::pair<Op, Op> inverses[] = {{Op::Add, Op::Subtract},
                                          {Op::Multiply, Op::Divide},
                                          {Op::ShiftLeft, Op::ShiftRight},
                                          {Op::BitAnd, Op::BitOr},
                                          {Op::And, Op::Or}};

TreePtr renamed(const TreePtr &tree, const Template &old, const Template &other) {
  if (tree->form->label == old.label)
    return makeTree(other);
  TreePtr whole = tree;
  for (unsigned i = 0; i < tree->children.size(); ++i)
    if (countLabel(*tree->children[i], old.label) > 0)
      whole = withPartAt(whole, {i}, renamed(tree->children[i], old, other));
  return whole;
}

class StockEditor {
public:
  StockEditor(Siblings &siblings, const Evidence &evidence, const TreePtr &action)
      : siblings(siblings), catalog(siblings.model.catalog), store(catalog.store), action(action),
        evidence(evidence) {
    for (const TreePath &path : pathsOfParts(*action))
      visit(path);
  }

  std::vector<Candidate> edits() {
    std::vector<Candidate> all;
    const auto share = [&](const Trees &sort, float cost) {
      for (const TreePtr &tree : sort)
        all.push_back({tree, cost + std::log(float(sort.size()))});
    };
    share(inverted, inverseCost);
    share(findCallSwaps(action), callSwapCost);
    // The prior's own edits do the rest for an expression.
    if (action->kind() != Kind::Block)
      return all;
    share(nudged, offByOneCost);
    share(opposites, oppositeCost);
    share(withPlainValues, plainValueCost);
    share(resigned, storeCost);
    share(shortened, shorteningCost);
    share(withOwnOperator, lostOperatorCost);
    share(recompared, comparisonCost);
    share(withBreaks, lostBreakCost);
    share(findFlagClauses(siblings, evidence, action), clauseCost);
    for (const Candidate &edit : findSiblingClauses(siblings, evidence.symptom, action))
      all.push_back({edit.tree, siblingClauseCost + edit.cost});
    share(withFamiliarCallees, fittingCalleeCost);
    share(withUnusedCallees, fittingCalleeCost + (withFamiliarCallees.empty() ? 0 : unusedCost));
    share(withRenamedVariables(), renameCost);
    share(withOtherOwners, otherOwnerCost);
    const GuardEdits guards = findGuardEdits(siblings, action);
    share(guards.fallbacks, fallbackCost);
    const StoreEdits stores = findStoreEdits(siblings, action);
    share(stores.added, siblings.site.path.empty() ? lostStoreCost : storeCost);
    share(stores.elements, siblings.site.path.empty() ? lostStoreCost : elementCost);
    share(stores.refills, refillCost);
    share(stores.firstCounts, firstCountCost);
    share(stores.furtherCounts, furtherCountCost);
    share(stores.skipped, branchCost);
    share(stores.diverted, branchCost);
    share(findPrintEdits(siblings, action), printCost);
    share(findBufferEdits(siblings, action), printCost);
    share(withoutNewBranches(), unbranchCost);
    share(withRecovery(), recoveryCost);
    share(guards.againstHazards, hazardGuardCost);
    share(guards.reports, evidence.symptom == Symptom::Crash || !siblings.site.path.empty()
                              ? crashReportCost
                              : fallbackCost);
    share(guards.computed, computedGuardCost);
    share(guards.asSiblings, siblingGuardCost);
    return all;
  }

private:
  /// The search's own guess at a value is suspect, however little it surprises the prior.
  void addPlainValues(const TreePath &path, const Tree &part) {
    if (part.kind() != Kind::Value && part.kind() != Kind::Field)
      return;
    for (size_t i = 0; i < siblings.site.values.size(); ++i)
      if (const Template &value = *siblings.site.values[i]; (siblings.readable >> i & 1) &&
                                                            value.type == part.form->type &&
                                                            &value != part.form.get())
        withPlainValues.push_back(withPartAt(action, path, makeTree(value)));
  }

  /// C only warns where the wrong function is given the right one's arguments.
  void addFittingCallees(const TreePath &path, const Blank &blank, const Tree &call) {
    const auto takesArguments = [&](const Template &form) {
      return std::equal(form.blanks.begin(), form.blanks.end(), call.children.begin(),
                        call.children.end(), [&](const Blank &each, const TreePtr &argument) {
                          return catalog.fit(*argument->form, each) != components::Fit::None;
                        });
    };
    if (!call.origin || call.form->isMacro || takesArguments(*call.form))
      return;
    for (const auto &[form, fit] : catalog.fitting(blank))
      if (form->kind == Kind::Call && siblings.isAvailable(*form) && takesArguments(*form))
        (siblings.model.precedents.labelled(form->label).empty() ? withUnusedCallees
                                                                 : withFamiliarCallees)
            .push_back(withPartAt(action, path, makeTree(*form, call.children)));
  }

  /// Values of two types may have a field of one name, so that the wrong one compiles.
  void addOtherOwners(const TreePath &path, const Tree &field) {
    const Template &owner = *field.children[0]->form;
    for (const Template *form : store.labelled(field.form->label))
      for (size_t i = 0; i < siblings.site.values.size(); ++i)
        if (const Template &value = *siblings.site.values[i];
            (siblings.readable >> i & 1) && value.type != owner.type &&
            form->type == field.form->type &&
            catalog.fit(value, form->blanks[0]) == components::Fit::Exact)
          withOtherOwners.push_back(withPartAt(action, path, makeTree(*form, {makeTree(value)})));
  }

  /// "n" for "n - 1", and a condition without one of its clauses.
  void addShortenings(const TreePath &path, const Tree &operation) {
    for (unsigned kept = 0; kept < 2; ++kept)
      if (operation.kind() == Kind::Logical ||
          (operation.kind() == Kind::Operator && operation.children[1 - kept]->form->isLiteral()))
        shortened.push_back(withPartAt(action, path, operation.children[kept]));
  }

  /// Pointers and objects are only equal or not.
  void addOtherComparisons(const TreePath &path, const Tree &test) {
    const bool isOrdered = test.children[0]->form->type->isNumber();
    for (const Op op :
         {Op::Equal, Op::NotEqual, Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual})
      if (op != test.form->op && (isOrdered || op == Op::Equal || op == Op::NotEqual))
        recompared.push_back(withPartAt(action, path, store.apply(op, nullptr, test.children)));
  }

  /// The prior holds to the rule's own operator, although an action may need the inverse too.
  void addInverse(const TreePath &path, const Tree &operation) {
    const Type *type = operation.kind() == Kind::Logical ? nullptr : operation.form->type;
    for (const auto &[one, other] : inverses)
      if (operation.form->op == one || operation.form->op == other)
        inverted.push_back(withPartAt(
            action, path,
            store.apply(operation.form->op == one ? other : one, type, operation.children)));
  }

  /// The prefix operator that the rule is for, if the action never applies it.
  std::optional<Op> findLostOperator() const {
    const Grammar &grammar = siblings.model.grammar;
    const std::vector<int> &symbols = grammar.rules[siblings.site.hostRule].rhs;
    for (const auto &[sign, op] :
         {std::pair("-", Op::Negate), std::pair("~", Op::Complement), std::pair("!", Op::Not)}) {
      bool isApplied = false;
      forEachPart(*action, [&, op = op](const Tree &part) { isApplied |= part.form->op == op; });
      if (!isApplied && symbols.size() == 2 && grammar.symbols[symbols[0]].literal == sign)
        return op;
    }
    return std::nullopt;
  }

  /// The case before this one may fall through by mistake.
  void addBreakBefore(const TreePath &path) {
    const auto jump = llvm::find_if(store.all(), [](const Template *form) {
      return form->kind == Kind::Jump && form->name == "break";
    });
    if (jump != store.all().end())
      withBreaks.push_back(withStatementAt(action, path, makeTree(**jump)));
  }

  /// A step the other way, or a choice by the negated condition.
  TreePtr oppositeOf(const Tree &part) {
    const Template &form = *part.form;
    if (form.kind == Kind::Assignment && form.type == voidType() &&
        (form.name == "++" || form.name == "--"))
      return makeTree(
          store.add(TemplateStore::assignment(form.name == "++" ? "--" : "++", voidType())),
          part.children);
    if (form.kind != Kind::If || part.children[0]->kind() == Kind::Comparison)
      return nullptr;
    Trees children = part.children;
    const TreePtr &condition = part.children[0];
    children[0] = condition->form->op == Op::Not ? condition->children[0]
                                                 : store.apply(Op::Not, nullptr, {condition});
    return makeTree(form, std::move(children));
  }

  void visit(const TreePath &path) {
    const TreePtr &part = partAt(action, path);
    const Type *type = part->form->type;
    const Blank blank =
        path.empty() ? Blank{nullptr, Blank::Role::Body} : components::blankAt(action, path);
    const Blank::Role role = blank.role;
    const bool isRead = blank.readsValue();
    if (role == Blank::Role::Statement && part->kind() == Kind::Assignment &&
        part->children.size() == 2 && part->children[0]->form->type->isNumber() &&
        part->children[0]->kind() != Kind::Result)
      for (const char *sign : {"=", "+=", "-=", "*="})
        resigned.push_back(withPartAt(
            action, path,
            makeTree(store.add(TemplateStore::assignment(sign, voidType())), part->children)));
    if (const TreePtr opposite = part->origin ? oppositeOf(*part) : nullptr)
      opposites.push_back(withPartAt(action, path, opposite));
    if (isRead && !part->origin && role != Blank::Role::Variadic)
      addPlainValues(path, *part);
    if (part->kind() == Kind::Call)
      addFittingCallees(path, blank, *part);
    if (part->kind() == Kind::Field && part->origin && part->children[0]->form->isValue())
      addOtherOwners(path, *part);
    if (part->origin && part->children.size() == 2)
      addShortenings(path, *part);
    if (part->origin && part->kind() == Kind::Comparison)
      addOtherComparisons(path, *part);
    if (part->kind() == Kind::Logical || (part->kind() == Kind::Operator && type->isNumber()))
      addInverse(path, *part);
    if (part->form->isCase && path.back() > 0)
      addBreakBefore(path);
    if (lostOperator && isRead && part->origin && type->kind == Type::Kind::Integer &&
        (part->kind() == Kind::Value || part->kind() == Kind::Field))
      withOwnOperator.push_back(withPartAt(
          action, path,
          store.apply(*lostOperator, lostOperator == Op::Not ? nullptr : promote(type), {part})));
    // In a comparison, another operator says the same.
    const bool isCompared =
        !path.empty() && partAt(action, {path.begin(), path.end() - 1})->kind() == Kind::Comparison;
    if (isRead && !isCompared && type->kind == Type::Kind::Integer && !part->form->isLiteral())
      for (const Op op : {Op::Add, Op::Subtract})
        nudged.push_back(
            withPartAt(action, path, store.apply(op, promote(type), {part, store.numberTree(1)})));
  }

  /// Code that was taken from a sibling may name that rule's variable throughout.
  Trees withRenamedVariables() {
    std::map<uint64_t, const Template *> repeated, others;
    forEachPart(*action, [&](const Tree &part) {
      if (part.kind() == Kind::Variable && countLabel(*action, part.form->label) > 1)
        repeated[part.form->label] = part.form.get();
    });
    for (const Precedent &use : siblings.model.precedents.all)
      if (use.form().kind == Kind::Variable && countLabel(*action, use.form().label) == 0)
        others[use.form().label] = &use.form();
    Trees versions;
    for (const Template *old : llvm::make_second_range(repeated))
      for (const Template *other : llvm::make_second_range(others))
        if (other->type == old->type)
          versions.push_back(renamed(action, *old, *other));
    return versions;
  }

  /// A rule with the token `error` may have to tell the parser that it has recovered.
  Trees withRecovery() {
    Trees versions;
    for (const Template *form : store.all())
      if ((form->name == "yyerrok" || form->name == "yyclearin") && form->isOffered &&
          siblings.model.grammar.recoversFromError(siblings.site.rule))
        versions.push_back(
            withStatementAt(action, {unsigned(action->children.size())}, makeTree(*form)));
    return versions;
  }

  /// An `if` that the search has written may owe its success to one arm.
  Trees withoutNewBranches() {
    Trees versions;
    for (size_t i = 0; i < action->children.size(); ++i)
      if (const Tree &choice = *action->children[i]; choice.kind() == Kind::If && !choice.origin)
        for (const TreePtr &arm : llvm::drop_begin(choice.children)) {
          Trees statements = action->children;
          statements.insert(statements.erase(statements.begin() + ptrdiff_t(i)),
                            arm->children.begin(), arm->children.end());
          versions.push_back(makeTree(*action->form, std::move(statements)));
        }
    return versions;
  }

  Siblings &siblings;
  components::Catalog &catalog;
  TemplateStore &store;
  const TreePtr &action;
  const Evidence &evidence;
  const std::optional<Op> lostOperator = findLostOperator();
  Trees withPlainValues, withOwnOperator, recompared, shortened, withBreaks, nudged, resigned,
      opposites, inverted;
  Trees withFamiliarCallees, withUnusedCallees, withOtherOwners;
};

} // namespace

std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action) {
  return StockEditor(prior.siblings, prior.settings.evidence, action).edits();
}

} // namespace yf::prior
