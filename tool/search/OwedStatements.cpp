#include "search/OwedStatements.h"

#include "edits/Rewriter.h"
#include "search/Dodges.h"
#include "search/Omissions.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// How much less likely the prior may find the action with an argument's store, in nats.
constexpr float maxExcessOfHome = 4;
constexpr size_t homesTried = 3;
/// A share of 1, but for rounding.
constexpr float freedByAll = 0.99F;

bool storesIntoField(const Tree &statement) {
  return statement.form->name == "=" && statement.children[0]->kind() == Template::Kind::Field;
}

/// The statement that sets something to the result of malloc, or null.
const Tree *findAllocation(const Tree &action) {
  for (const TreePtr &statement : action.children) {
    bool allocates = false;
    forEachPart(*statement, [&](const Tree &part) { allocates |= part.form->name == "malloc"; });
    if (allocates && statement->form->name == "=" && !storesIntoField(*statement))
      return statement.get();
  }
  return nullptr;
}

/// Fresh memory is mostly 0, so short examples pass without these stores. Null if none is owed.
TreePtr withFieldsCleared(HoleSpace &space, const TreePtr &answer) {
  const Tree *allocation = findAllocation(*answer);
  const auto &forms = space.model->catalog.store.all();
  const auto null =
      llvm::find_if(forms, [](const Template *form) { return form->kind == Template::Kind::Null; });
  TreePtr whole = answer;
  for (const prior::Precedent *root : space.model->roots) {
    const Tree *theirs = findAllocation(*root->tree);
    if (!allocation || !theirs || theirs->hash != allocation->hash)
      continue;
    for (const TreePtr &store : root->tree->children) {
      const TreePtr field = storesIntoField(*store) ? store->children[0] : nullptr;
      if (!field || field->children[0]->hash != allocation->children[0]->hash ||
          countLabel(*whole, field->form->label) > 0)
        continue;
      const Template *zero = field->form->type->isPointer() && null != forms.end() ? *null
                             : store->children[1]->form->value == Word(0)
                                 ? store->children[1]->form.get()
                                 : nullptr;
      if (zero)
        whole = withStatementAt(
            whole, {unsigned(whole->children.size())},
            makeTree(*store->form,
                     {makeTree(*field->form, {allocation->children[0]}), makeTree(*zero)}));
    }
  }
  return whole == answer ? nullptr : whole;
}

/// Whether the code reads the value, and can keep no pointer to it.
bool onlyLooksAt(const Tree &action, const Template &value) {
  size_t looks = 0;
  forEachPart(action, [&](const Tree &part) {
    if (!part.children.empty() && part.children[0]->form.get() == &value)
      looks += part.kind() == Template::Kind::Dereference;
  });
  return looks > 0 && looks == countLabel(action, value.label);
}

/// With the release of a value that every other action frees once it has read it. Null if none.
TreePtr withRelease(HoleSpace &space, const TreePtr &answer) {
  for (size_t i = 0; i < space.site.values.size(); ++i) {
    const Template &value = *space.site.values[i];
    if (space.prior.siblings.symbolUses[i].freed < freedByAll || !onlyLooksAt(*answer, value))
      continue;
    for (const prior::Precedent &use : space.model->precedents.all)
      if (use.form().frees && use.children.size() == 1 &&
          use.children[0]->form().symbol == value.symbol)
        return withStatementAt(answer, {unsigned(answer->children.size())},
                               makeTree(use.form(), {makeTree(value)}));
  }
  return nullptr;
}

/// With the step back that other rules take after they have raised the same depth. Null if none.
TreePtr withStepBack(HoleSpace &space, const TreePtr &answer) {
  for (const Omission &step : findUnbalancedSteps(space, answer))
    for (const prior::Precedent &use : space.model->precedents.all)
      if (use.form().name == "--" &&
          use.children[0]->form().label == step.statement->children[0]->form->label)
        return step.whole;
  return nullptr;
}

/// Each stores an unused argument in a field of $$ that is still unset.
Trees findHomesForArgument(HoleSpace &space, const TreePtr &answer) {
  const Template *unused = findUnusedArgument(space.site, *answer);
  if (!unused)
    return {};
  const float maxCost = space.derive(answer).cost + maxExcessOfHome;
  std::multimap<float, TreePtr> homes;
  for (const TreePtr &edited : edits::applyPattern(space.prior, answer, "fieldStore")) {
    const TreePtr store = addedStatement(*answer, *edited);
    if (store->form->name != "=" || store->children[1]->form.get() != unused ||
        countLabel(*answer, store->children[0]->form->label) > 0)
      continue;
    // The prior knows where among the other statements it belongs.
    std::pair<float, TreePtr> best{maxCost, nullptr};
    for (unsigned at = 1; at <= answer->children.size(); ++at) {
      const TreePtr whole = withStatementAt(answer, {at}, store);
      if (const float cost = space.derive(whole).cost; cost < best.first)
        best = {cost, whole};
    }
    if (best.second)
      homes.insert(best);
  }
  Trees likeliest;
  for (auto home = homes.begin(); home != homes.end() && likeliest.size() < homesTried; ++home)
    likeliest.push_back(home->second);
  return likeliest;
}

} // namespace

Trees withOwedStatements(HoleSpace &space, const TreePtr &answer) {
  Trees versions = findHomesForArgument(space, answer);
  for (const TreePtr &fuller :
       {withFieldsCleared(space, answer), withRelease(space, answer), withStepBack(space, answer)})
    if (fuller)
      versions.push_back(fuller);
  return versions;
}

bool dropsOwedStatement(HoleSpace &space, const Tree &answer, const Tree &part,
                        const TreePtr &variation) {
  if (countStatements(*variation) >= countStatements(answer))
    return false;
  if (part.form->name == "--")
    return withStepBack(space, variation) != nullptr;
  return storesIntoField(part) &&
         (findAllocation(answer) ||
          findUnusedArgument(space.site, *variation) != findUnusedArgument(space.site, answer));
}

} // namespace yf::search
