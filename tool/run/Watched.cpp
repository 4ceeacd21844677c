#include "run/Watched.h"

#include "analysis/Expression.h"

#include <algorithm>

namespace yf::run {
namespace {

using SyntaxKind = analysis::Syntax::Kind;

bool isLogical(const analysis::Syntax &node) { return node.text == "&&" || node.text == "||"; }

bool cannotFault(const analysis::Syntax &node) {
  if (node.kind == SyntaxKind::Parentheses ||
      (node.kind == SyntaxKind::Member && node.text[0] == '.'))
    return node.children.size() == 1 && cannotFault(node.children[0]);
  if (node.kind == SyntaxKind::Reference || node.kind == SyntaxKind::Variable ||
      node.kind == SyntaxKind::Constant)
    return true;
  const auto arithmetic = analysis::readArithmetic(node);
  return arithmetic && std::all_of(arithmetic->leaves.begin(), arithmetic->leaves.end(),
                                   [](const analysis::Syntax *leaf) { return cannotFault(*leaf); });
}

bool isLazy(const analysis::Syntax &node) {
  return node.kind == SyntaxKind::Conditional ||
         (node.kind == SyntaxKind::Binary && isLogical(node));
}

/// Turns each ?:, && and || whose operands must not be evaluated early into a leaf, with a
/// `condition`.
void hideLazyOperators(analysis::Syntax &node) {
  for (analysis::Syntax &child : node.children)
    hideLazyOperators(child);
  if (isLazy(node) && !node.children.empty() &&
      !std::all_of(node.children.begin() + 1, node.children.end(), cannotFault)) {
    node.kind = SyntaxKind::Other;
    node.condition = 0;
  }
}

bool isStatement(const analysis::Syntax &node) {
  return node.kind == SyntaxKind::Block || node.kind == SyntaxKind::Statement ||
         node.kind == SyntaxKind::If || node.kind == SyntaxKind::Loop ||
         node.kind == SyntaxKind::Switch;
}

class Finder {
public:
  explicit Finder(const Sketch &sketch) : file(*sketch.grammar.file), isCxx(sketch.isCxx) {}

  void visit(const analysis::Syntax &node, bool isBranch) {
    if (!(node.kind == SyntaxKind::Assignment && addCompound(node)) && !addWhole(node, isBranch))
      visitChildren(node, isBranch);
  }

  std::vector<WatchedSite> sites;

private:
  void visitChildren(const analysis::Syntax &node, bool isBranch) {
    for (unsigned i = 0; i < node.children.size(); ++i) {
      const analysis::Syntax &child = node.children[i];
      if (mayChangeChildren(node) || isStatement(child))
        visit(child, decides(node, i, isBranch));
      else
        visitStatementsIn(child);
    }
  }

  void visitStatementsIn(const analysis::Syntax &node) {
    for (const analysis::Syntax &child : node.children)
      isStatement(child) ? visit(child, false) : visitStatementsIn(child);
  }

  bool mayChangeChildren(const analysis::Syntax &node) const {
    switch (node.kind) {
    case SyntaxKind::Other:
      return node.condition.has_value();
    case SyntaxKind::Call:
      // A macro may quote its arguments, and a built-in may need them constant.
      return !node.isMacro && node.text.rfind("__builtin", 0) != 0;
    case SyntaxKind::Jump:
      return node.text == "return";
    case SyntaxKind::Declaration:
      return !mentions(node, "static") && !mentions(node, "enum") &&
             !(isCxx && mentions(node, "const"));
    default:
      return !(node.kind == SyntaxKind::Unary && node.text == "sizeof");
    }
  }

  static bool decides(const analysis::Syntax &node, unsigned child, bool isBranch) {
    if (isLogical(node))
      return node.type && node.type->isNumber();
    if (node.kind == SyntaxKind::Parentheses)
      return isBranch;
    if (node.kind == SyntaxKind::If || node.kind == SyntaxKind::Conditional)
      return child == 0;
    return node.kind != SyntaxKind::Switch && node.condition == child;
  }

  bool mentions(const analysis::Syntax &node, std::string_view text) const {
    return std::string_view(file.text).substr(node.range.begin, node.range.size()).find(text) !=
           std::string_view::npos;
  }

  bool canWrap(const analysis::Syntax &node) const {
    const std::string text = file.slice(node.range);
    const size_t newline = text.find('\n');
    return node.type && !text.empty() && text.find('#', newline) == std::string::npos;
  }

  bool addWhole(const analysis::Syntax &node, bool isBranch) {
    if (isStatement(node) || node.kind == SyntaxKind::Declaration ||
        node.kind == SyntaxKind::Parentheses || !canWrap(node))
      return false;
    // In C++ these may be lvalues, or need their own type.
    if (isCxx && !isBranch &&
        (node.kind == SyntaxKind::Conditional || node.type->kind == Type::Kind::Enum))
      return false;
    if (const auto arithmetic = analysis::readArithmetic(node)) {
      if (arithmetic->leaves.empty() || !haveOwnText(node, arithmetic->leaves))
        return false;
      add(node, arithmetic->term, arithmetic->leaves, isBranch);
      return true;
    }
    const bool isOpaque = node.kind == SyntaxKind::Other || node.kind == SyntaxKind::Constant;
    if (!isBranch || isOpaque || !(node.type->isNumber() || node.type->isPointer()))
      return false;
    add(node, makeInput(inputType(node), 0), {&node}, true);
    return true;
  }

  bool addCompound(const analysis::Syntax &node) {
    const auto op = binaryOpNamed(std::string_view(node.text).substr(0, node.text.size() - 1));
    if (!op || node.children.size() != 2 || !canWrap(node))
      return false;
    const analysis::Syntax &target = node.children[0], &source = node.children[1];
    if (!target.type || !target.type->isNumber() || target.type->kind == Type::Kind::Enum ||
        !source.type || !source.type->isNumber() || analysis::hasSideEffects(target) ||
        mentions(target, "\n"))
      return false;
    analysis::Arithmetic right = analysis::readArithmetic(source).value_or(
        analysis::Arithmetic{makeInput(source.type, 0), {&source}});
    if (source.kind == SyntaxKind::Constant && source.constant)
      right = {source.constant, {}};
    if (!haveOwnText(node, right.leaves) || !haveOwnText(node, {&target, &source}))
      return false;
    const TermPtr term =
        makeOperation(*op, {makeInput(target.type, right.leaves.size()), right.term});
    const size_t index = sites.size();
    add(node, term, right.leaves, false);
    WatchedSite &site = sites[index];
    site.compoundOperator = spelling(*op);
    site.compoundSource = source.range;
    addLeaf(site, target);
    return true;
  }

  /// False where a macro has given several nodes the same text.
  static bool haveOwnText(const analysis::Syntax &node,
                          const std::vector<const analysis::Syntax *> &leaves) {
    size_t position = node.range.begin;
    for (const analysis::Syntax *leaf : leaves) {
      if (leaf->range.begin < position || leaf->range.size() == 0 || leaf->range == node.range)
        return false;
      position = leaf->range.end;
    }
    return position <= node.range.end;
  }

  static const Type *inputType(const analysis::Syntax &leaf) {
    return leaf.type->isPointer() ? boolType() : leaf.type;
  }

  void addLeaf(WatchedSite &site, const analysis::Syntax &leaf) const {
    const bool mayBeBitField = leaf.kind == SyntaxKind::Member &&
                               leaf.type->kind == Type::Kind::Integer && leaf.type->size >= 4;
    site.expression.inputs.push_back(inputType(leaf));
    site.leaves.push_back({leaf.range, leaf.type->isPointer(), !isCxx || mayBeBitField});
  }

  void add(const analysis::Syntax &node, const TermPtr &term,
           const std::vector<const analysis::Syntax *> &leaves, bool isBranch) {
    WatchedSite site;
    site.expression = {
        isBranch ? makeConversion(boolType(), term) : term, {}, isBranch, node.range};
    size_t changers = 0, observers = 0;
    for (const analysis::Syntax *leaf : leaves) {
      addLeaf(site, *leaf);
      changers += analysis::hasSideEffects(*leaf);
      observers += leaf->kind != SyntaxKind::Reference;
    }
    site.dependsOnOrder = changers > 0 && observers > 1 && !mentions(node, "??");
    sites.push_back(std::move(site));
    for (const analysis::Syntax *leaf : leaves)
      if (leaf->kind != SyntaxKind::Assignment || !addCompound(*leaf))
        visitChildren(*leaf, false);
  }

  const SourceFile &file;
  bool isCxx;
};

} // namespace

std::vector<WatchedSite> findWatchedSites(const Sketch &sketch) {
  Finder finder(sketch);
  for (analysis::Syntax action : sketch.actions) {
    hideLazyOperators(action);
    finder.visit(action, false);
  }
  return std::move(finder.sites);
}

} // namespace yf::run
