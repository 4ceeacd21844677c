#include "search/Transfer.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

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

/// The first part with that hash, looking along the path before anywhere else.
TreePtr replacing(const TreePtr &tree, llvm::ArrayRef<unsigned> path, uint64_t hash,
                  const TreePtr &part) {
  if (tree->hash == hash)
    return part;
  const auto count = unsigned(tree->children.size());
  for (unsigned step = 0; step < count; ++step) {
    const unsigned i = (step + (path.empty() ? 0 : path[0])) % count;
    if (const TreePtr child =
            replacing(tree->children[i], path.drop_front(!path.empty()), hash, part))
      return withPartAt(tree, {i}, child);
  }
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
  const TreePath path = pathToDifference(*before, *after);
  if (path.empty())
    return extending(*before, *after, site);
  const TreePtr copy = copyFor(site, *partAt(after, path));
  return copy ? replacing(site.body, path, partAt(before, path)->hash, copy) : nullptr;
}

} // namespace yf::search
