#include "search/Transfer.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// The smallest parts that hold every difference.
std::pair<TreePtr, TreePtr> differingParts(const TreePtr &before, const TreePtr &after) {
  std::vector<size_t> differing;
  if (before->form->label == after->form->label &&
      before->children.size() == after->children.size())
    for (size_t i = 0; i < before->children.size(); ++i)
      if (before->children[i]->hash != after->children[i]->hash)
        differing.push_back(i);
  return differing.size() == 1
             ? differingParts(before->children[differing[0]], after->children[differing[0]])
             : std::pair(before, after);
}

/// As new code for the site, which has no place in the file yet.
TreePtr copyFor(const components::Site &site, const Tree &tree) {
  const Template *form = tree.form.get();
  if (form->isValue()) {
    const auto own = llvm::find_if(site.values, [&](const Template *value) {
      return value->kind == form->kind && value->position == form->position &&
             value->type == form->type;
    });
    form = own == site.values.end() ? nullptr : *own;
  }
  Trees children;
  for (const TreePtr &child : tree.children)
    children.push_back(copyFor(site, *child));
  return form && form->isPortable && !llvm::is_contained(children, nullptr)
             ? makeTree(*form, std::move(children))
             : nullptr;
}

TreePtr replacing(const TreePtr &tree, uint64_t hash, const TreePtr &part) {
  if (tree->hash == hash)
    return part;
  for (unsigned i = 0; i < tree->children.size(); ++i)
    if (const TreePtr child = replacing(tree->children[i], hash, part))
      return withPartAt(tree, {i}, child);
  return nullptr;
}

/// What `after` has at its start or its end that `before` lacks goes to that end of the site's.
TreePtr extending(const Tree &before, const Tree &after, const components::Site &site) {
  const auto isSame = [](const TreePtr &a, const TreePtr &b) { return a->hash == b->hash; };
  const Trees &old = before.children, &all = after.children;
  const auto *kept = std::search(all.begin(), all.end(), old.begin(), old.end(), isSame);
  if (kept == all.end())
    return nullptr;
  Trees statements;
  for (const auto *next = all.begin(); next != all.end(); ++next)
    if (next < kept || next >= kept + old.size())
      statements.push_back(copyFor(site, **next));
  if (llvm::is_contained(statements, nullptr))
    return nullptr;
  statements.insert(statements.begin() + (kept - all.begin()), site.body->children.begin(),
                    site.body->children.end());
  return makeTree(*site.body->form, std::move(statements));
}

} // namespace

TreePtr transferEdit(const TreePtr &before, const TreePtr &after, const components::Site &site) {
  const auto [old, next] = differingParts(before, after);
  if (old == before)
    return extending(*before, *after, site);
  const TreePtr copy = copyFor(site, *next);
  return copy ? replacing(site.body, old->hash, copy) : nullptr;
}

} // namespace yf::search
