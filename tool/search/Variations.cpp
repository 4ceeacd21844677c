#include "search/Variations.h"

#include "components/Formats.h"
#include "prior/Flaws.h"
#include "search/Equivalence.h"
#include "search/Wrappers.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// For each part. If these all fail, the examples are taken to check it.
constexpr size_t replacementsTried = 4;
/// Operators are few, and any two agree on some small numbers.
constexpr size_t operatorsTried = 8;

/// In the place of a whole subtree.
constexpr size_t leavesTried = 2;

class PartVarier {
public:
  using Kind = Template::Kind;

  PartVarier(HoleSpace &space, const TreePtr &tree, Scope scope)
      : space(space), scope(scope), sketch(space.model->catalog.sketch),
        body(*space.prior.adopt(space.site.actionWith(tree))),
        flaws(prior::countFlaws(space.prior.siblings, *body.tree)),
        numbers(countParts(*tree, Kind::Computed)), meanings{meaningOf(sketch, space.site, *tree)} {
    visit(tree, space.site.path, false);
  }

  std::vector<Part> parts;

private:
  void visit(const TreePtr &tree, TreePath path, bool isStatement) {
    if ((tree->origin && scope == Scope::NewParts) || tree->form->frees)
      return;
    if (tree->kind() != Kind::Block && tree->kind() != Kind::Computed &&
        !isInPresentCode(*tree, path)) {
      Part part{tree};
      if (isStatement)
        add(part, prior::rearranged(body.tree, {prior::Context::Delete, path}));
      addReplacements(part, path);
      addShortcuts(part, path, isStatement);
      if (!isStatement)
        for (const Wrapped &wrapped : findWrapped(space.prior.siblings, body.tree, path))
          if (add(part, withPartAt(body.tree, path, wrapped.tree)))
            part.wrapperShares[part.variations.back()->hash] = wrapped.share;
      if (!part.variations.empty())
        parts.push_back(std::move(part));
    }
    // With another condition, the examples may no longer reach one of the user's branches.
    if (tree->kind() == Kind::If && isInPresentCode(*tree, path) && !tree->children[0]->origin) {
      Part choice{tree};
      addShortcuts(choice, path, isStatement);
      if (!choice.variations.empty())
        parts.push_back(std::move(choice));
    }
    for (unsigned i = 0; i < tree->children.size(); ++i) {
      path.push_back(i);
      visit(tree->children[i], path, tree->kind() == Kind::Block);
      path.pop_back();
    }
  }

  /// Whether a repair has left this template where it was, and changed something below it.
  bool isInPresentCode(const Tree &tree, const TreePath &path) const {
    const Tree *present =
        space.site.path.empty() && scope == Scope::NewParts ? space.site.body.get() : nullptr;
    const Tree *repaired = body.tree.get();
    for (const unsigned at : path) {
      present = present && present->children.size() == repaired->children.size()
                    ? present->children[at].get()
                    : nullptr;
      repaired = repaired->children[at].get();
    }
    return present && present->form->label == tree.form->label;
  }

  bool add(Part &part, const TreePtr &whole) {
    const TreePtr &tree = partAt(whole, space.site.path);
    if (prior::countFlaws(space.prior.siblings, *whole) > flaws ||
        countParts(*tree, Kind::Computed) != numbers ||
        !meanings.insert(meaningOf(sketch, space.site, *tree)).second)
      return false;
    part.variations.push_back(tree);
    return true;
  }

  void addReplacements(Part &part, const TreePath &path) {
    const Tree &tree = *part.tree;
    if (tree.kind() == Kind::If || tree.kind() == Kind::Declaration || tree.kind() == Kind::Cast ||
        tree.kind() == Kind::Assignment || tree.kind() == Kind::Join ||
        startsWith(tree.form->name, "sizeof"))
      return;
    const prior::Task task = prior::replaceTask(space.prior, body, path);
    // Code that only asks whether a number is 0 takes any other for 1.
    const bool mayBeTruth = tree.kind() == Kind::Number && tree.form->value == Word(1);
    // A number or a variable may be right only by chance, and a token may only stand for "true".
    const bool isToken = tree.kind() == Kind::Constant && tree.form->symbol;
    if ((tree.kind() == Kind::Number
             ? tree.form->type->kind == Type::Kind::Integer
             : (tree.kind() == Kind::Variable || isToken) && tree.form->type->isIntegral()) &&
        task.place.blank.readsValue() && !task.place.blank.nonterminal)
      for (const int number : {0, 1})
        add(part, task.apply(space.model->catalog.store.numberTree(number)));
    size_t alike = tree.form->op ? operatorsTried : replacementsTried;
    // A number other than 0 and 1 may only be what a value happens to be.
    const bool mayBeValue = tree.children.empty()
                                ? tree.kind() == Kind::Number && tree.form->value > Word(1)
                                : tree.form->type != voidType();
    size_t leaves = mayBeValue ? leavesTried : 0;
    // Constructors often come in several sizes, and a smaller one needs no nulls at its end.
    Trees unpadded = tree.children;
    while (tree.kind() == Kind::Call && !unpadded.empty() && unpadded.back()->kind() == Kind::Null)
      unpadded.pop_back();
    bool seeksSmaller = !unpadded.empty() && unpadded.size() < tree.children.size();
    for (const prior::Option &option : space.prior.menu(task.place, task.usage)->all()) {
      const Template &form = *option.form;
      if (option.keeps || form.kind == Kind::OpenText || addsForeignConversion(form, *tree.form) ||
          (mayBeTruth && form.value.value_or(0) != 0))
        continue;
      if (alike > 0 && canTakePlaceOf(form, *tree.form, tree.children))
        alike -= add(part, task.apply(makeTree(form, tree.children)));
      else if (seeksSmaller && form.label != tree.form->label &&
               canTakePlaceOf(form, *tree.form, unpadded))
        seeksSmaller = !add(part, task.apply(makeTree(form, unpadded)));
      else if (leaves > 0 && (form.isValue() || form.kind == Kind::Null) &&
               form.kind != Kind::Result && task.place.blank.role != Blank::Role::Statement)
        leaves -= add(part, task.apply(makeTree(form)));
    }
    // A flag that no example needs may be missing, and a number may only be large enough.
    if ((tree.kind() == Kind::Constant || (tree.kind() == Kind::Number && mayBeValue)) &&
        tree.form->value && !tree.form->symbol && tree.form->name[0] != '\'' &&
        task.place.blank.type && task.place.blank.type->enumerators.empty())
      add(part, task.apply(
                    makeTree(space.model->catalog.store.number((long long)*tree.form->value + 1))));
  }

  /// Nobody doubts "%d" because "%x" prints small numbers alike, unless the grammar has that too.
  bool addsForeignConversion(const Template &text, const Template &before) const {
    const Range section = sketch.grammar.rulesSection;
    const auto rules =
        std::string_view(sketch.grammar.file->text).substr(section.begin, section.size());
    return llvm::any_of(components::unusualConversionsOf(text.bytes), [&](std::string_view each) {
      return !contains(rules, each) && !contains(before.bytes, each);
    });
  }

  /// Whether the template can stand for the old one, with these children.
  bool canTakePlaceOf(const Template &form, const Template &old, const Trees &children) const {
    // A global that holds the same value does so because the rule has put it there, or nothing has
    // set it yet.
    if (form.blanks.size() != children.size() || (!form.blanks.empty() && form.kind != old.kind) ||
        (form.hasEffects && !old.hasEffects) ||
        ((old.isValue() || old.kind == Kind::Null) && form.kind == Kind::Variable))
      return false;
    for (size_t i = 0; i < form.blanks.size(); ++i)
      if (!form.blanks[i].isLikeFirst &&
          space.model->catalog.fit(*children[i]->form, form.blanks[i]) == components::Fit::None)
        return false;
    return true;
  }

  /// A wrapper or a condition can be left out, and two arguments can change places.
  void addShortcuts(Part &part, const TreePath &path, bool isStatement) {
    const Tree &tree = *part.tree;
    const Blank blank =
        path == space.site.path ? space.site.blank : components::blankAt(body.tree, path);
    // Whether the user's own part is needed is no doubt about a repair.
    const bool extendsOldCode =
        llvm::any_of(tree.children, [](const TreePtr &child) { return child->origin.has_value(); });
    for (size_t i = 0; i < tree.children.size(); ++i) {
      const TreePtr &child = tree.children[i];
      if (tree.kind() == Kind::If && i > 0 && child->children.size() == 1)
        add(part, withPartAt(body.tree, path, child->children[0]));
      else if (!isStatement && !child->form->isLiteral() && !blank.nonterminal &&
               (child->origin || !extendsOldCode) &&
               space.model->catalog.fit(*child->form, blank) != components::Fit::None)
        add(part, withPartAt(body.tree, path, child));
      for (size_t j = 0; j < i && tree.kind() != Kind::If && tree.kind() != Kind::Assignment; ++j)
        if (tree.children[j]->form->type == child->form->type && !child->form->isLiteral() &&
            !tree.children[j]->form->isLiteral() && !tree.form->blanks[i].nonterminal &&
            countParts(tree, Kind::Computed) == 0) {
          Trees swapped = tree.children;
          std::swap(swapped[i], swapped[j]);
          add(part, withPartAt(body.tree, path, makeTree(*tree.form, swapped)));
        }
    }
  }

  HoleSpace &space;
  const Scope scope;
  const Sketch &sketch;
  const prior::Precedent &body;
  const unsigned flaws;
  const size_t numbers;
  std::set<uint64_t> meanings;
};

} // namespace

std::vector<Part> varyParts(HoleSpace &space, const TreePtr &tree, Scope scope) {
  return PartVarier(space, tree, scope).parts;
}

} // namespace yf::search
