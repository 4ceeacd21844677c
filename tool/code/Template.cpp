#include "code/Template.h"

#include <llvm/Support/xxhash.h>

namespace yf {
namespace {

TreePtr withPartBelow(const TreePtr &tree, const TreePath &path, size_t depth, TreePtr part) {
  if (depth == path.size())
    return part;
  Trees children = tree->children;
  TreePtr &child = children[path[depth]];
  child = withPartBelow(child, path, depth + 1, std::move(part));
  return makeTree(*tree->form, std::move(children));
}

template <class Weight> size_t sumOverParts(const Tree &tree, const Weight &weight) {
  size_t sum = 0;
  forEachPart(tree, [&](const Tree &part) { sum += weight(part); });
  return sum;
}

} // namespace

TreePtr makeTree(const Template &form, Trees children, std::optional<Origin> origin) {
  uint64_t hash = form.label;
  for (const TreePtr &child : children)
    hash = mixHash(hash, child->hash);
  return std::make_shared<const Tree>(
      Tree{form.shared_from_this(), std::move(children), hash, origin});
}

const TreePtr &partAt(const TreePtr &tree, const TreePath &path) {
  const TreePtr *part = &tree;
  for (const unsigned position : path)
    part = &(*part)->children[position];
  return *part;
}

TreePtr withPartAt(const TreePtr &tree, const TreePath &path, TreePtr part) {
  return withPartBelow(tree, path, 0, std::move(part));
}

TreePtr withStatementAt(const TreePtr &tree, const TreePath &path, TreePtr statement) {
  const TreePath above(path.begin(), path.end() - 1);
  const Tree &block = *partAt(tree, above);
  Trees statements = block.children;
  statements.insert(statements.begin() + path.back(), std::move(statement));
  return withPartAt(tree, above, makeTree(*block.form, std::move(statements)));
}

bool mentions(const Tree &tree, uint64_t hash) {
  return anyPart(tree, [&](const Tree &part) { return part.hash == hash; });
}

TreePath pathToDifference(const Tree &before, const Tree &after) {
  TreePath differing;
  if (before.form->label == after.form->label && before.children.size() == after.children.size())
    for (unsigned i = 0; i < before.children.size(); ++i)
      if (before.children[i]->hash != after.children[i]->hash)
        differing.push_back(i);
  if (differing.size() != 1)
    return {};
  differing.append(pathToDifference(*before.children[differing[0]], *after.children[differing[0]]));
  return differing;
}

TreePath pathToChangedStatement(const TreePtr &before, const Tree &after) {
  TreePath path = pathToDifference(*before, after);
  while (!path.empty() &&
         partAt(before, {path.begin(), path.end() - 1})->kind() != Template::Kind::Block)
    path.pop_back();
  return path;
}

std::vector<TreePath> pathsOfParts(const Tree &tree) {
  std::vector<TreePath> paths(1);
  for (unsigned i = 0; i < tree.children.size(); ++i)
    for (TreePath &path : pathsOfParts(*tree.children[i])) {
      path.insert(path.begin(), i);
      paths.push_back(std::move(path));
    }
  return paths;
}

size_t countParts(const Tree &tree) {
  return sumOverParts(tree, [](const Tree &) { return 1; });
}

size_t countNewParts(const Tree &tree) {
  return sumOverParts(tree, [](const Tree &part) { return !part.origin; });
}

size_t countParts(const Tree &tree, Template::Kind kind) {
  return sumOverParts(tree, [&](const Tree &part) { return part.kind() == kind; });
}

size_t countLabel(const Tree &tree, uint64_t label) {
  return sumOverParts(tree, [&](const Tree &part) { return part.form->label == label; });
}

bool isComplete(const Tree &tree) {
  return countParts(tree, Template::Kind::Computed) + countParts(tree, Template::Kind::OpenText) ==
         0;
}

size_t countStatements(const Tree &tree) {
  return sumOverParts(tree, [](const Tree &part) {
    return part.kind() == Template::Kind::Block ? part.children.size() : 0;
  });
}

uint64_t hashText(std::string_view text) { return llvm::xxHash64(llvm::StringRef(text)); }

TermPtr makeCompiled(const Type *type, TreePtr tree, Terms operands) {
  auto term = std::make_shared<Term>();
  term->kind = Term::Kind::Compiled;
  term->type = type;
  term->tree = std::move(tree);
  term->operands = std::move(operands);
  return term;
}

} // namespace yf
