#include "prior/StockEdits.h"

#include "components/Formats.h"
#include "prior/StoreEdits.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using components::TemplateStore;
using Kind = Template::Kind;

/// Each is the cost of the whole sort, which its members share.
constexpr float offByOneCost = 4, fallbackCost = 5, storeCost = 3, branchCost = 3.5F,
                unbranchCost = 1, plainValueCost = 2, recoveryCost = 2, crashReportCost = 1,
                clauseCost = 0.5F;
/// An action that once worked lacks a store less often than a near miss does.
constexpr float lostStoreCost = 6;
/// A variable that actions read and none changes has probably lost the statement that did.
constexpr float firstCountCost = 3, furtherCountCost = 4.5F;
/// New statements that help in one example and harm in another lack only a condition.
constexpr float hazardGuardCost = 0.5F, computedGuardCost = 2.5F;

class StockEditor {
public:
  StockEditor(Siblings &siblings, const Evidence &evidence, const TreePtr &action)
      : siblings(siblings), catalog(siblings.model.catalog), store(catalog.store), action(action),
        symptom(evidence.symptom) {
    for (const Template *form : store.all())
      if (form->kind == Kind::Variable && evidence.tellingVariables.count(form->label) &&
          (form->type->isIntegral() || form->type->isPointer()))
        flags.push_back(makeTree(*form));
    TreePath path;
    visit(path);
  }

  std::vector<Candidate> edits() {
    std::vector<Candidate> all;
    const auto share = [&](const Trees &sort, float cost) {
      for (const TreePtr &tree : sort)
        all.push_back({tree, cost + std::log(float(sort.size()))});
    };
    share(nudged, offByOneCost);
    share(withPlainValues, plainValueCost);
    share(resigned, storeCost);
    share(withClauses, clauseCost);
    share(withFallbacks, fallbackCost);
    const StoreEdits stores = findStoreEdits(siblings, action);
    share(stores.added, siblings.site.path.empty() ? lostStoreCost : storeCost);
    share(stores.firstCounts, firstCountCost);
    share(stores.furtherCounts, furtherCountCost);
    share(stores.skipped, branchCost);
    share(stores.diverted, branchCost);
    share(withoutNewBranches(), unbranchCost);
    share(withRecovery(), recoveryCost);
    // All of a fill is new.
    if (!siblings.site.path.empty())
      return all;
    Trees guarded;
    for (const TreePtr &hazard : hazards)
      llvm::append_range(guarded, guardNewStatements(hazard));
    share(guarded, hazardGuardCost);
    share(withReports(), symptom == Symptom::Crash ? crashReportCost : fallbackCost);
    share(guardNewStatements(
              makeTree(store.add(TemplateStore::leaf(Kind::Computed, boolType(), "?")))),
          computedGuardCost);
    return all;
  }

private:
  TreePtr apply(Op op, const Type *type, Trees operands) {
    return makeTree(store.add(TemplateStore::operation(op, type)), std::move(operands));
  }
  TreePtr number(long long value) { return makeTree(store.number(value)); }

  /// The condition under which the operation is undefined, if its operands can be named twice.
  TreePtr hazardOf(const Tree &part) {
    const Template &form = *part.form;
    if (part.children.empty())
      return nullptr;
    const TreePtr &first = part.children[0], &last = part.children.back();
    const auto isRepeatable = [](const Tree &operand) {
      return !operand.form->isLiteral() &&
             countParts(operand, Kind::Call) + countParts(operand, Kind::Method) +
                     countParts(operand, Kind::Assignment) + countParts(operand, Kind::Local) ==
                 0;
    };
    if ((form.kind == Kind::Field || form.kind == Kind::Dereference) &&
        first->form->type->isPointer() && isRepeatable(*first))
      return apply(Op::Not, nullptr, {first});
    if (!form.op || !form.type->isIntegral() || !isRepeatable(*last))
      return nullptr;
    if (form.op == Op::Divide || form.op == Op::Remainder)
      return apply(Op::Equal, nullptr, {last, number(0)});
    if (form.op != Op::ShiftLeft && form.op != Op::ShiftRight)
      return nullptr;
    const TreePtr isWide =
        apply(Op::GreaterEqual, nullptr, {last, number(8 * (long long)form.type->size)});
    return last->form->type->isSigned
               ? apply(Op::Or, nullptr, {apply(Op::Less, nullptr, {last, number(0)}), isWide})
               : isWide;
  }

  /// The condition also depends on a variable that the suspect rules set.
  void addClauses(const TreePath &path, const Tree &choice) {
    TreePath below = path;
    below.push_back(0);
    for (const TreePtr &flag : flags)
      for (const TreePtr &clause : {apply(Op::Not, nullptr, {flag}), flag})
        for (const Op op : {Op::And, Op::Or})
          withClauses.push_back(
              withPartAt(action, below, apply(op, nullptr, {choice.children[0], clause})));
  }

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

  void visit(TreePath &path) {
    const TreePtr &part = partAt(action, path);
    const Type *type = part->form->type;
    const Blank::Role role =
        path.empty() ? Blank::Role::Body : components::blankAt(action, path).role;
    const bool isRead = role == Blank::Role::Source || role == Blank::Role::Argument ||
                        role == Blank::Role::Variadic || role == Blank::Role::Operand;
    if (role == Blank::Role::Statement && part->kind() == Kind::Assignment &&
        part->children.size() == 2 && part->children[0]->form->type->isNumber() &&
        part->children[0]->kind() != Kind::Result)
      for (const char *sign : {"=", "+=", "-=", "*="})
        resigned.push_back(withPartAt(
            action, path,
            makeTree(store.add(TemplateStore::assignment(sign, voidType())), part->children)));
    if (isRead && !part->origin && role != Blank::Role::Variadic)
      addPlainValues(path, *part);
    if (part->kind() == Kind::If)
      addClauses(path, *part);
    // In a comparison, another operator says the same.
    const bool isCompared =
        !path.empty() && partAt(action, {path.begin(), path.end() - 1})->kind() == Kind::Comparison;
    if (isRead && !isCompared && type->kind == Type::Kind::Integer && !part->form->isLiteral())
      for (const Op op : {Op::Add, Op::Subtract})
        nudged.push_back(withPartAt(action, path, apply(op, promote(type), {part, number(1)})));
    if (const TreePtr hazard = hazardOf(*part)) {
      if (llvm::none_of(hazards, [&](const TreePtr &known) { return known->hash == hazard->hash; }))
        hazards.push_back(hazard);
      if (isRead && type->isNumber())
        withFallbacks.push_back(
            withPartAt(action, path, apply(Op::Choose, promote(type), {hazard, number(0), part})));
    }
    for (unsigned i = 0; i < part->children.size(); ++i) {
      path.push_back(i);
      visit(path);
      path.pop_back();
    }
  }

  /// A rule with the token `error` may have to tell the parser that it has recovered.
  Trees withRecovery() {
    Trees versions;
    for (const Template *form : store.all())
      if ((form->name == "yyerrok" || form->name == "yyclearin") && form->isOffered &&
          siblings.model.grammar.recoversFromError(siblings.site.rule))
        versions.push_back(
            Task{action, {unsigned(action->children.size())}, true}.apply(makeTree(*form)));
    return versions;
  }

  /// The ways in which siblings report an error with a fixed text, here with a text to be found.
  Trees findReports() {
    constexpr size_t maxReports = 6;
    Trees reports;
    for (const Precedent &use : siblings.model.precedents.all) {
      if (!use.isStatement() || !reportsError(use.form()) || reports.size() == maxReports)
        continue;
      Trees arguments;
      for (const TreePtr &given : use.tree->children)
        if (given->kind() == Kind::Text && components::signatureOf(given->form->bytes).empty())
          arguments.push_back(makeTree(store.openText({textGap}, true)));
        else if (given->kind() == Kind::Variable || given->kind() == Kind::Null)
          arguments.push_back(makeTree(*given->form));
      if (arguments.empty() || arguments.size() != use.children.size())
        continue;
      Trees body = {makeTree(use.form(), arguments)};
      if (use.next() && use.next()->form().kind == Kind::Jump && use.next()->children.empty())
        body.push_back(makeTree(use.next()->form()));
      const TreePtr report = makeTree(store.block(), body);
      if (llvm::none_of(reports, [&](const TreePtr &known) { return known->hash == report->hash; }))
        reports.push_back(report);
    }
    return reports;
  }

  /// What would be undefined is reported as an error first, unless there is a guard to mend.
  Trees withReports() {
    Trees versions;
    const Template &guard = store.add(TemplateStore::conditional(false));
    const bool isOpen = !hazards.empty() && countParts(*action, Kind::If) == 0;
    for (const TreePtr &report : isOpen ? findReports() : Trees())
      for (const TreePtr &hazard : hazards) {
        versions.push_back(Task{action, {0}, true}.apply(makeTree(guard, {hazard, report})));
        // A report may return.
        if (report->children.size() == 1 && action->children.size() == 1)
          versions.push_back(
              withPartAt(action, {0},
                         makeTree(store.add(TemplateStore::conditional(true)),
                                  {hazard, report, makeTree(store.block(), action->children)})));
      }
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

  /// Gathers the statements that edits have added under one condition, where the first of them
  /// stands and at the start. A lone new `if` gets the condition in place of its own.
  Trees guardNewStatements(const TreePtr &condition) {
    Trees old, added;
    size_t position = 0;
    for (const TreePtr &statement : action->children) {
      position = added.empty() ? old.size() : position;
      (statement->origin ? old : added).push_back(statement);
    }
    if (added.empty() ||
        llvm::any_of(added, [](auto &each) { return each->kind() == Kind::Declaration; }))
      return {};
    const TreePtr guard = added.size() == 1 && added[0]->kind() == Kind::If
                              ? withPartAt(added[0], {0}, condition)
                              : makeTree(store.add(TemplateStore::conditional(false)),
                                         {condition, makeTree(store.block(), added)});
    Trees versions;
    for (const size_t at : std::set<size_t>{0, position})
      versions.push_back(Task{makeTree(*action->form, old), {unsigned(at)}, true}.apply(guard));
    return versions;
  }

  Siblings &siblings;
  components::Catalog &catalog;
  TemplateStore &store;
  const TreePtr &action;
  const Symptom symptom;
  Trees flags, withPlainValues, withClauses, nudged, resigned, withFallbacks, hazards;
};

} // namespace

std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action) {
  return StockEditor(prior.siblings, prior.settings.evidence, action).edits();
}

} // namespace yf::prior
