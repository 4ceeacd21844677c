#include "prior/Flaws.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

bool isConstant(const Tree &tree) {
  return tree.form->isLiteral() || tree.kind() == Template::Kind::Computed ||
         (tree.form->op &&
          llvm::all_of(tree.children, [](auto &child) { return isConstant(*child); }));
}

bool isZero(const Tree &tree) {
  return tree.kind() == Template::Kind::Number && tree.form->name == "0";
}
bool isOne(const Tree &tree) {
  return tree.kind() == Template::Kind::Number && tree.form->name == "1";
}

bool mentions(const Tree &tree, uint64_t hash) {
  return tree.hash == hash ||
         llvm::any_of(tree.children, [&](const TreePtr &child) { return mentions(*child, hash); });
}

bool isIdleOperation(const Tree &tree) {
  const Op op = *tree.form->op;
  const Tree &first = *tree.children[0], &last = *tree.children.back();
  const bool isAssignment = tree.kind() == Template::Kind::Assignment;
  if (tree.children.size() == 1)
    return (op == Op::Not && isConstant(first)) || first.form->op == op ||
           first.kind() == Template::Kind::Number;
  if (op == Op::Choose)
    return isConstant(first) || tree.children[1]->hash == last.hash;
  const bool combinesFlags = op == Op::BitOr || op == Op::ShiftLeft;
  if (!isAssignment && isConstant(tree) &&
      (!combinesFlags || first.kind() == Template::Kind::Number))
    return op != Op::ShiftLeft;
  if (tree.kind() == Template::Kind::Logical && (isConstant(first) || isConstant(last)))
    return true;
  if (first.hash == last.hash)
    return op != Op::Multiply && op != Op::Add;
  // As in "a - b + b".
  const auto undoes = [&](Op inner) {
    return first.form->op == inner && first.children.back()->hash == last.hash;
  };
  if ((op == Op::Add && undoes(Op::Subtract)) || (op == Op::Subtract && undoes(Op::Add)))
    return true;
  if (tree.kind() == Template::Kind::Comparison)
    return false;
  return isZero(last) || isZero(first) ||
         (isOne(last) && (op == Op::Multiply || op == Op::Divide)) ||
         (isOne(first) && op == Op::Multiply);
}

class FlawCounter {
public:
  using Kind = Template::Kind;

  explicit FlawCounter(const Siblings &siblings) : siblings(siblings) {}

  void visit(const Tree &tree) {
    const Template &form = *tree.form;
    if (form.kind == Kind::Block)
      return visitBlock(tree);
    if (form.kind == Kind::If)
      return visitIf(tree);
    count += llvm::is_contained(freed, tree.hash);
    if (form.kind == Kind::Local) {
      const auto local = llvm::find_if(llvm::reverse(locals),
                                       [&](auto &each) { return each.first->label == form.label; });
      local == locals.rend() ? void(++count) : void(local->second = true);
    }
    const bool isPlainStore = form.kind == Kind::Assignment && form.name == "=";
    if (isPlainStore)
      llvm::erase_if(freed, [&](uint64_t hash) { return hash == tree.children[0]->hash; });
    for (const TreePtr &child : tree.children)
      visit(*child);
    if (form.op)
      count += isIdleOperation(tree);
    if (isPlainStore) {
      count += tree.children[0]->hash == tree.children[1]->hash;
      if (tree.children[0]->kind() != Kind::Local)
        stored.push_back(tree.children[1]->hash);
    }
    if (form.frees && !tree.children.empty())
      noteRelease(*tree.children.back());
    if ((form.kind == Kind::Dereference || form.kind == Kind::Address) &&
        (tree.children[0]->kind() == Kind::Dereference ||
         tree.children[0]->kind() == Kind::Address))
      count += tree.children[0]->kind() != form.kind;
    count += (form.kind == Kind::Dereference || form.kind == Kind::Index) &&
             isConstant(*tree.children[0]);
    for (const Template *local : form.declared)
      locals.emplace_back(local, false);
  }

  unsigned count = 0;

private:
  void noteRelease(const Tree &value) {
    count += llvm::is_contained(stored, value.hash) || isConstant(value);
    // Only what siblings free, or what the action has made itself.
    const int index = value.kind() == Kind::Value ? siblings.indexOf(*value.form) : -1;
    count += index >= 0 ? siblings.symbolUses[index].freed == 0 && value.form->symbol
                        : value.kind() == Kind::Variable || value.kind() == Kind::Address;
    freed.push_back(value.hash);
  }

  void visitBlock(const Tree &block) {
    const size_t outer = locals.size();
    for (size_t i = 0; i < block.children.size(); ++i) {
      const Tree &statement = *block.children[i];
      visit(statement);
      if (i == 0)
        continue;
      const Tree &before = *block.children[i - 1];
      const bool overwrites = statement.form->name == "=" && before.kind() == Kind::Assignment &&
                              statement.children[0]->hash == before.children[0]->hash &&
                              !mentions(*statement.children[1], before.children[0]->hash);
      count += overwrites || (before.kind() == Kind::Jump && before.form->blanks.empty());
    }
    for (; locals.size() > outer; locals.pop_back())
      count += !locals.back().second;
  }

  void visitIf(const Tree &tree) {
    visit(*tree.children[0]);
    count += isConstant(*tree.children[0]) ||
             (tree.children.size() == 3 && tree.children[1]->hash == tree.children[2]->hash);
    const auto freedBefore = freed, storedBefore = stored;
    auto freedAfter = freed, storedAfter = stored;
    for (const TreePtr &arm : llvm::drop_begin(tree.children)) {
      freed = freedBefore;
      stored = storedBefore;
      count += arm->children.empty();
      visit(*arm);
      if (!arm->children.empty() && arm->children.back()->kind() == Kind::Jump)
        continue;
      llvm::append_range(freedAfter, freed);
      llvm::append_range(storedAfter, stored);
    }
    freed = freedAfter;
    stored = storedAfter;
  }

  const Siblings &siblings;
  llvm::SmallVector<uint64_t> freed, stored;
  llvm::SmallVector<std::pair<const Template *, bool>> locals; ///< And whether each is read.
};

} // namespace

unsigned countFlaws(const Siblings &siblings, const Tree &body) {
  FlawCounter counter(siblings);
  counter.visit(body);
  return counter.count;
}

} // namespace yf::prior
