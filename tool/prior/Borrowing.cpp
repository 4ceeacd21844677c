#include "prior/Borrowing.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// In nats, for about one action in twenty. All the grammar's actions share that chance.
constexpr float costOfBorrowing = 3;
/// One action alone shows little habit of repeating it, and far twins count for less than their
/// attention. The README of test/bench/rank says how these were chosen.
constexpr float discountOfTwins = 0.7F, powerOfTwins = 1.5F;
/// With more, a rule is hardly a shorter form of the other.
constexpr size_t mostDefaults = 2;

/// Actions that come to the same code at the site.
struct Twins {
  TreePtr copy;
  float count = 0, attention = 0;

  /// Against all other code. They are at most 1, as no cost is negative.
  float oddsOfAnother() const {
    const float chance =
        count == 0 ? 0 : std::pow(attention * (count - discountOfTwins) / count, powerOfTwins);
    return chance / std::max(1 - chance, chance);
  }
};

/// Null if that is what one of the values becomes.
TreePtr withValues(const Tree &code, llvm::function_ref<TreePtr(const Template &)> own) {
  if (code.form->isValue())
    return own(*code.form);
  Trees children;
  for (const TreePtr &child : code.children)
    children.push_back(withValues(*child, own));
  return llvm::is_contained(children, nullptr) ? nullptr
                                               : makeTree(*code.form, std::move(children));
}

bool setsResult(const Precedent &statement) {
  return statement.form().name == "=" && statement.child(0)->form().kind == Kind::Result;
}

/// The number itself, or what a rule builds of a number, as "leaf($1)". With no number it is null.
TreePtr defaultFor(const Siblings &siblings, const Type *type, std::optional<int> number) {
  components::Catalog &catalog = siblings.model.catalog;
  if (!number) {
    for (const Template *form : llvm::make_first_range(catalog.fitting({type})))
      if (form->kind == Kind::Null)
        return makeTree(*form);
    return nullptr;
  }
  if (type->isNumber())
    return catalog.store.numberTree(*number);
  for (const Precedent *action : siblings.model.roots)
    for (const Precedent *statement : action->children)
      if (const Precedent *call = setsResult(*statement) ? statement->child(1) : nullptr;
          call && call->form().kind == Kind::Call && call->form().type == type &&
          call->children.size() == 1 && call->child(0)->form().kind == Kind::Value &&
          call->child(0)->form().type->isNumber())
        return makeTree(call->form(), {catalog.store.numberTree(*number)});
  return nullptr;
}

/// A shorter form of a rule has its values in the same order, and one default for those it lacks.
Trees withDefaults(const Siblings &siblings, const Tree &code) {
  std::map<int, const Template *> theirs, ours; // By position.
  forEachPart(code, [&](const Tree &part) {
    if (part.kind() == Kind::Value && part.form->position)
      theirs[*part.form->position] = part.form.get();
  });
  forEachValue(siblings.readable & siblings.site.listed, [&](unsigned index) {
    if (const Template *value = siblings.site.values[index];
        value->kind == Kind::Value && value->position)
      ours[*value->position] = value;
  });
  if (theirs.size() <= ours.size() || theirs.size() > ours.size() + mostDefaults)
    return {};
  Trees trees;
  std::vector<bool> isKept(theirs.size());
  std::fill_n(isKept.begin(), ours.size(), true);
  do
    for (const std::optional<int> number : {std::optional<int>(), {0}, {1}}) {
      std::map<int, TreePtr> own;
      auto next = ours.begin();
      for (const auto &[position, value] : theirs) {
        const Template *kept = isKept[own.size()] ? next++->second : nullptr;
        own[position] = !kept                       ? defaultFor(siblings, value->type, number)
                        : kept->type == value->type ? makeTree(*kept)
                                                    : nullptr;
      }
      if (TreePtr tree = withValues(code, [&](const Template &value) {
            if (value.kind == Kind::Result && siblings.result &&
                siblings.resultValue().type == value.type)
              return makeTree(siblings.resultValue());
            return value.kind == Kind::Value && value.position ? own[*value.position] : nullptr;
          }))
        trees.push_back(std::move(tree));
    }
  while (std::prev_permutation(isKept.begin(), isKept.end()));
  return trees;
}

/// The whole action, or for an expression what it gives to $$.
const Precedent *codeToBorrow(const Siblings &siblings, const Precedent &action) {
  const components::Site &site = siblings.site;
  if (site.blank.role == Blank::Role::Body)
    return site.body->children.size() == 1 && !action.children.empty() ? &action : nullptr;
  for (const Precedent *statement : action.children)
    if (setsResult(*statement) &&
        siblings.model.catalog.fits(statement->child(1)->form(), site.blank))
      return statement->child(1);
  return nullptr;
}

} // namespace

std::vector<Candidate> findBorrowed(Siblings &siblings) {
  const components::Site &site = siblings.site;
  const ValueSet handed = siblings.readable & site.listed;
  if (siblings.isRepair() || !site.productions.empty())
    return {};
  const float cost = costOfBorrowing + std::log(float(siblings.model.roots.size()));
  const Grammar &grammar = siblings.model.grammar;
  std::vector<Candidate> borrowed;
  llvm::MapVector<uint64_t, Twins> copies;
  for (const Precedent *action : siblings.model.roots) {
    const Precedent *code =
        action->action == site.action ? nullptr : codeToBorrow(siblings, *action);
    const Adaptation *adapted = code ? &siblings.adapt(*code) : nullptr;
    if (!adapted || !adapted->isPortable || adapted->local)
      continue;
    const auto counterpartOf = [&](const Template &value) {
      return makeTree(*site.values[siblings.counterpart(value, code->action)]);
    };
    if (handed && adapted->unmapped == 0 && !(handed & ~adapted->reads)) {
      const TreePtr copy = withValues(*code->tree, counterpartOf);
      Twins &twins = copies.insert({copy->hash, {copy}}).first->second;
      // The tool's own guesses make no habit.
      if (countNewParts(*code->tree) == 0) {
        ++twins.count;
        twins.attention += siblings.attentionTo(*action);
      }
    }
    if (grammar.rules[grammar.actions[action->action].rule].lhs != grammar.rules[site.rule].lhs)
      continue;
    const Trees shorter = withDefaults(siblings, *code->tree);
    for (const TreePtr &tree : shorter)
      borrowed.push_back({tree, cost + std::log(float(shorter.size()))});
  }
  for (const Twins &twins : llvm::make_second_range(copies))
    borrowed.push_back({twins.copy, -std::log(std::max(std::exp(-cost), twins.oddsOfAnother()))});
  return borrowed;
}

} // namespace yf::prior
