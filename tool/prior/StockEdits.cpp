#include "prior/StockEdits.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using components::TemplateStore;
using Kind = Template::Kind;

/// Each is the cost of the whole sort, which its members share.
constexpr float offByOneCost = 4, fallbackCost = 5;
/// New statements that help in one example and harm in another lack only a condition.
constexpr float hazardGuardCost = 0.5F, computedGuardCost = 1;

class StockEditor {
public:
  StockEditor(TemplateStore &store, const TreePtr &action) : store(store), action(action) {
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
    share(withFallbacks, fallbackCost);
    Trees guarded;
    for (const TreePtr &hazard : hazards)
      llvm::append_range(guarded, guardNewStatements(hazard));
    share(guarded, hazardGuardCost);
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

  void visit(TreePath &path) {
    const TreePtr &part = partAt(action, path);
    const Type *type = part->form->type;
    const Blank::Role role =
        path.empty() ? Blank::Role::Body : components::blankAt(action, path).role;
    const bool isRead = role == Blank::Role::Source || role == Blank::Role::Argument ||
                        role == Blank::Role::Variadic || role == Blank::Role::Operand;
    if (isRead && type->kind == Type::Kind::Integer && !part->form->isLiteral())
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
    for (const size_t at : std::set<size_t>{0, position}) {
      Trees statements = old;
      statements.insert(statements.begin() + ptrdiff_t(at), guard);
      versions.push_back(makeTree(*action->form, std::move(statements)));
    }
    return versions;
  }

  TemplateStore &store;
  const TreePtr &action;
  Trees nudged, withFallbacks, hazards;
};

} // namespace

std::vector<Candidate> stockEdits(Prior &prior, const TreePtr &action) {
  return StockEditor(prior.siblings.model.catalog.store, action).edits();
}

} // namespace yf::prior
