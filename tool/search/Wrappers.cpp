#include "search/Wrappers.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

using Kind = Template::Kind;

/// Each costs a run at least.
constexpr size_t wrappersTried = 2;
/// Of the reads of a symbol.
constexpr float usualShare = 0.25F;

/// The variable that the code is assigned to; null if there is none.
TreePtr variableSetBy(const Tree &parent) {
  return parent.form->name == "=" && parent.children[0]->kind() == Kind::Variable
             ? parent.children[0]
             : nullptr;
}

/// The sibling's call around our part. Null unless its other arguments mean something here.
TreePtr wrapLike(const prior::Siblings &siblings, const prior::Precedent &use, const Tree &parent,
                 const TreePtr &part) {
  const prior::Precedent &call = *use.parent;
  const TreePtr theirs = variableSetBy(*call.parent->tree), ours = variableSetBy(parent);
  Trees arguments;
  for (const prior::Precedent *argument : call.children) {
    const Template &form = argument->form();
    if (argument == &use)
      arguments.push_back(part);
    else if (theirs && argument->tree->hash == theirs->hash)
      arguments.push_back(ours && ours->form->type == form.type ? makeTree(*ours->form) : nullptr);
    else if (form.kind == Kind::Location && siblings.counterpart(form, use.action) >= 0)
      arguments.push_back(makeTree(*siblings.site.values[siblings.counterpart(form, use.action)]));
    else
      arguments.push_back(form.kind == Kind::Variable && form.isPortable ? makeTree(form)
                                                                         : nullptr);
  }
  return llvm::is_contained(arguments, nullptr) ? nullptr
                                                : makeTree(call.form(), std::move(arguments));
}

} // namespace

std::vector<Wrapped> findWrapped(const prior::Siblings &siblings, const TreePtr &action,
                                 const TreePath &path) {
  const TreePtr &part = partAt(action, path);
  const Template &form = *part->form;
  const bool isRead = form.kind == Kind::Value && form.symbol;
  if ((!isRead && form.kind != Kind::Call) || path.empty() || !siblings.site.productions.empty())
    return {};
  const Tree &parent = *partAt(action, {path.begin(), path.end() - 1});
  const Blank blank = siblings.site.blankIn(action, path);
  const prior::PrecedentIndex &precedents = siblings.model.precedents;
  llvm::MapVector<uint64_t, Wrapped> found;
  float total = 0;
  for (const prior::Precedent *use :
       isRead ? precedents.reading(*form.symbol) : precedents.labelled(form.label)) {
    const Template &call = use->parent->form();
    if (use->action == siblings.site.action)
      continue;
    total += siblings.attentionTo(*use);
    if (call.kind != Kind::Call || call.frees || !call.isPortable ||
        call.label == parent.form->label || call.label == form.label ||
        !siblings.model.catalog.fits(call, blank) ||
        !siblings.model.catalog.fits(form, call.blanks[use->index]))
      continue;
    if (const TreePtr wrapped = wrapLike(siblings, *use, parent, part))
      found.insert({wrapped->hash, {wrapped, 0}}).first->second.share += siblings.attentionTo(*use);
  }
  std::vector<Wrapped> ranked;
  for (const Wrapped &each : llvm::make_second_range(found))
    ranked.push_back({each.tree, each.share / total});
  llvm::stable_sort(ranked, [](auto &a, auto &b) { return a.share > b.share; });
  ranked.resize(std::min(ranked.size(), wrappersTried));
  return ranked;
}

bool isUsualWrapper(const prior::Siblings &siblings, const Template &form, const Tree &value) {
  const int index = value.kind() == Template::Kind::Value ? siblings.indexOf(*value.form) : -1;
  if (index < 0 || form.kind != Template::Kind::Call || form.blanks.size() != 1 || form.frees ||
      siblings.model.catalog.fit(*value.form, form.blanks[0]) == components::Fit::None)
    return false;
  const prior::SymbolUses &uses = siblings.symbolUses[index];
  const auto share = uses.underLabel.find(form.label);
  return uses.isKnown && share != uses.underLabel.end() && share->second >= usualShare;
}

} // namespace yf::search
