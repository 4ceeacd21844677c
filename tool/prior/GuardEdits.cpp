#include "prior/GuardEdits.h"

#include "components/Formats.h"
#include "prior/Symptoms.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

class GuardEditor {
public:
  using Kind = Template::Kind;
  using TemplateStore = components::TemplateStore;

  GuardEditor(Siblings &siblings, const TreePtr &action)
      : siblings(siblings), store(siblings.model.catalog.store), action(action) {}

  GuardEdits find() {
    TreePath path;
    visit(path);
    edits.reports = withReports();
    if (!siblings.site.path.empty())
      return std::move(edits);
    for (const TreePtr &hazard : hazards)
      llvm::append_range(edits.againstHazards, guardNewStatements(hazard));
    edits.computed = guardNewStatements(
        makeTree(store.add(TemplateStore::leaf(Kind::Computed, boolType(), "?"))));
    for (const TreePtr &condition : edits.computed.empty() ? Trees() : findModes())
      llvm::append_range(edits.asSiblings, guardNewStatements(condition));
    return std::move(edits);
  }

private:
  void visit(TreePath &path) {
    const TreePtr &part = partAt(action, path);
    if (const TreePtr hazard = hazardOf(*part)) {
      if (llvm::none_of(hazards, [&](const TreePtr &known) { return known->hash == hazard->hash; }))
        hazards.push_back(hazard);
      if (const Type *type = part->form->type;
          type->isNumber() && components::blankAt(action, path).readsValue())
        edits.fallbacks.push_back(withPartAt(
            action, path,
            store.apply(Op::Choose, promote(type), {hazard, store.numberTree(0), part})));
    }
    for (unsigned i = 0; i < part->children.size(); ++i) {
      path.push_back(i);
      visit(path);
      path.pop_back();
    }
  }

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
      return store.apply(Op::Not, nullptr, {first});
    if (!form.op || !form.type->isIntegral() || !isRepeatable(*last))
      return nullptr;
    if (form.op == Op::Divide || form.op == Op::Remainder)
      return store.apply(Op::Equal, nullptr, {last, store.numberTree(0)});
    if (form.op != Op::ShiftLeft && form.op != Op::ShiftRight)
      return nullptr;
    const TreePtr isWide = store.apply(Op::GreaterEqual, nullptr,
                                       {last, store.numberTree(8 * (long long)form.type->size)});
    return last->form->type->isSigned
               ? store.apply(Op::Or, nullptr,
                             {store.apply(Op::Less, nullptr, {last, store.numberTree(0)}), isWide})
               : isWide;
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
    llvm::append_range(reports, newReports());
    return reports;
  }

  /// For a grammar whose actions report no error yet. A yyerror may ignore its message. A caller
  /// may ignore what yyparse returns, and then only exit shows a failure.
  Trees newReports() {
    const auto usable = [&](std::string_view name, size_t arity) -> const Template * {
      for (const Template *form : store.all())
        if (form->name == name && form->kind != Kind::Constant && form->blanks.size() == arity &&
            (name == "exit" || siblings.isAvailable(*form)))
          return form;
      return nullptr;
    };
    Trees ends, reports;
    for (const char *name : {"YYERROR", "YYABORT"})
      if (const Template *jump = usable(name, 0))
        ends.push_back(makeTree(*jump));
    if (const Template *exit = usable("exit", 1))
      ends.push_back(makeTree(*exit, {store.numberTree(1)}));
    for (const char *name : {"yyerror", "printf"})
      if (const Template *reporter = usable(name, 1))
        for (const TreePtr &end : ends)
          reports.push_back(
              makeTree(store.block(),
                       {makeTree(*reporter, {makeTree(store.openText({textGap}, true))}), end}));
    return reports;
  }

  /// What would be undefined is reported as an error first, unless there is a guard to mend.
  Trees withReports() {
    Trees versions;
    const Template &guard = store.add(TemplateStore::conditional(false));
    const bool isOpen = !hazards.empty() && countParts(*action, Kind::If) == 0;
    for (const TreePtr &report : isOpen ? findReports() : Trees())
      for (const TreePtr &hazard : hazards) {
        versions.push_back(withStatementAt(action, {0}, makeTree(guard, {hazard, report})));
        // A report may return.
        if (report->children.size() == 1 && action->children.size() == 1)
          versions.push_back(
              withPartAt(action, {0},
                         makeTree(store.add(TemplateStore::conditional(true)),
                                  {hazard, report, makeTree(store.block(), action->children)})));
      }
    return versions;
  }

  /// The variables that the closest siblings test, each by itself and negated.
  Trees findModes() {
    constexpr size_t maxModes = 12;
    std::map<uint64_t, std::pair<float, const Template *>> tested;
    for (const Precedent &use : siblings.model.precedents.all) {
      const Precedent *above = use.parent;
      while (above && (above->form().kind == Kind::Logical || above->form().op == Op::Not))
        above = above->parent;
      if (use.form().kind == Kind::Variable && above &&
          (above->form().kind == Kind::If || above->form().op == Op::Choose)) {
        tested[use.form().label].first += siblings.attentionTo(use);
        tested[use.form().label].second = &use.form();
      }
    }
    std::vector<std::pair<float, const Template *>> ranked;
    llvm::append_range(ranked, llvm::make_second_range(tested));
    llvm::stable_sort(ranked, [](auto &a, auto &b) { return a.first > b.first; });
    Trees conditions;
    for (size_t i = 0; i < std::min(ranked.size(), maxModes); ++i) {
      const TreePtr mode = makeTree(*ranked[i].second);
      conditions.append({mode, store.apply(Op::Not, nullptr, {mode})});
    }
    return conditions;
  }

  /// If edits have changed one statement, it stays as it was unless the condition holds.
  Trees chooseBetweenVersions(const TreePtr &condition) {
    const TreePtr &present = siblings.site.body;
    const TreePath path = pathToChangedStatement(present, *action);
    if (path.empty() || partAt(action, path)->kind() == Kind::If ||
        partAt(action, path)->kind() == Kind::Declaration)
      return {};
    return {withPartAt(action, path,
                       makeTree(store.add(TemplateStore::conditional(true)),
                                {condition, makeTree(store.block(), {partAt(action, path)}),
                                 makeTree(store.block(), {partAt(present, path)})}))};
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
    Trees versions = chooseBetweenVersions(condition);
    for (const size_t at : std::set<size_t>{0, position})
      versions.push_back(withStatementAt(makeTree(*action->form, old), {unsigned(at)}, guard));
    return versions;
  }

  Siblings &siblings;
  TemplateStore &store;
  const TreePtr &action;
  Trees hazards;
  GuardEdits edits;
};

} // namespace

GuardEdits findGuardEdits(Siblings &siblings, const TreePtr &action) {
  return GuardEditor(siblings, action).find();
}

} // namespace yf::prior
