#include "program/NewTexts.h"

#include "term/Literal.h"

namespace yf::program {
namespace {

/// A macro may paste a literal to another, and an array or a checked format needs a real one.
bool takesPointer(const Tree &parent, size_t index) {
  using Kind = Template::Kind;
  const Template &form = *parent.form;
  if (form.kind == Kind::Declaration || form.kind == Kind::Other || form.kind == Kind::Block)
    return false;
  const Type *type = form.blanks[index].type;
  return !type || type->kind == Type::Kind::CString || type->kind == Type::Kind::String;
}

bool isFixed(const Tree &tree) { return tree.origin || tree.form->isMacro; }

bool isNewText(const Tree &parent, size_t index) {
  const Tree &child = *parent.children[index];
  return child.kind() == Template::Kind::Text && !child.origin &&
         child.form->bytes.find('\0') == std::string::npos && takesPointer(parent, index);
}

/// The compiler checks these against the arguments.
uint64_t hashConversions(std::string_view text) {
  uint64_t hash = 0;
  for (size_t at = text.find('%'); at < text.size(); at = text.find('%', at + 1)) {
    const size_t end = std::min(text.find_first_of("%diouxXeEfFgGaAcspn", at + 1), text.size());
    if (text.substr(at, 2) != "%%")
      hash = mixHash(hash, hashText(text.substr(at, end + 1 - at)));
    at = end;
  }
  return hash;
}

TreePtr fetching(const TreePtr &tree, unsigned hole, unsigned &count) {
  if (isFixed(*tree))
    return tree;
  Trees children;
  for (const TreePtr &child : tree->children) {
    if (!isNewText(*tree, children.size())) {
      children.push_back(fetching(child, hole, count));
      continue;
    }
    const auto fetch = std::make_shared<Template>();
    fetch->type = child->form->type;
    fetch->pieces = {"YF_TEXT(" + std::to_string(hole) + ", " + std::to_string(count++) + ", " +
                     stringLiteral(child->form->bytes) + ")"};
    fetch->label = hashText(fetch->pieces[0]);
    children.push_back(makeTree(*fetch));
  }
  return children == tree->children ? tree : makeTree(*tree->form, std::move(children));
}

} // namespace

uint64_t hashWithoutNewTexts(const Tree &tree) {
  if (isFixed(tree))
    return tree.hash;
  uint64_t hash = tree.form->label;
  for (size_t i = 0; i < tree.children.size(); ++i)
    hash = mixHash(hash, isNewText(tree, i) ? hashConversions(tree.children[i]->form->bytes)
                                            : hashWithoutNewTexts(*tree.children[i]));
  return hash;
}

std::string newTextsOf(const Tree &tree) {
  std::string texts;
  for (size_t i = 0; i < tree.children.size() && !isFixed(tree); ++i)
    texts +=
        isNewText(tree, i) ? tree.children[i]->form->bytes + '\0' : newTextsOf(*tree.children[i]);
  return texts;
}

TreePtr fetchingNewTexts(const TreePtr &tree, unsigned hole) {
  unsigned count = 0;
  return fetching(tree, hole, count);
}

} // namespace yf::program
