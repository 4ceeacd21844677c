#include "edits/AtHand.h"

#include "components/Formats.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

namespace yf::edits {
namespace {

using Kind = Template::Kind;
using prior::Precedent;

/// Beside the attention that its action gets, each use of a habit counts this much.
constexpr float weightOfUse = 0.02F;
/// Each report takes a search for its text.
constexpr size_t maxReports = 6;

/// The distinct trees that `adapt` makes of the parts of all actions, with their odds.
Trees gatherHabits(Scene &scene, llvm::function_ref<TreePtr(const Precedent &)> adapt) {
  llvm::MapVector<uint64_t, std::pair<TreePtr, float>> habits;
  for (const Precedent &use : scene.siblings.model.precedents.all)
    if (const TreePtr tree = use.parent ? adapt(use) : nullptr)
      habits.insert({tree->hash, {tree, 0}}).first->second.second +=
          scene.siblings.attentionTo(use) + weightOfUse;
  Trees trees;
  for (const auto &[tree, odds] : llvm::make_second_range(habits))
    scene.setOdds(trees.emplace_back(tree), odds);
  return trees;
}

/// One tree for each label among the available templates of a kind that pass the test.
Trees gatherForms(Scene &scene, Kind kind, const Trees &parts,
                  llvm::function_ref<bool(const Template &)> isWanted) {
  std::set<uint64_t> labels;
  Trees trees;
  for (const Template *form : scene.catalog.store.all())
    if (form->kind == kind && form->isPortable && isWanted(*form) &&
        scene.siblings.isAvailable(*form) && labels.insert(form->label).second)
      trees.push_back(makeTree(*form, parts));
  return trees;
}

Trees valuesIn(const Scene &scene, prior::ValueSet set) {
  Trees values;
  prior::forEachValue(
      set, [&](unsigned index) { values.push_back(makeTree(*scene.siblings.site.values[index])); });
  return values;
}

bool isTested(const Precedent &use) {
  const Template &above = use.parent->form();
  return above.kind == Kind::Logical ||
         (use.index == 0 && (above.kind == Kind::If || above.op == Op::Choose));
}

bool isResult(const Precedent &use) {
  return use.parent->form().kind == Kind::Assignment && use.index == 1 &&
         use.parent->child(0)->form().kind == Kind::Result;
}

/// Null unless all that the clause reads is one value of that type.
TreePtr saidOf(const TreePtr &value, const Tree &clause, const Template *&read) {
  const Template &form = *clause.form;
  if (form.isValue()) {
    read = read ? read : &form;
    return read->label == form.label && form.type == value->form->type ? makeTree(*value->form)
                                                                       : nullptr;
  }
  Trees children;
  for (const TreePtr &child : clause.children)
    children.push_back(saidOf(value, *child, read));
  return form.isPortable && form.kind != Kind::Local && !llvm::is_contained(children, nullptr)
             ? makeTree(form, std::move(children))
             : nullptr;
}

} // namespace

Trees findValues(Scene &scene) {
  Trees values = valuesIn(scene, scene.siblings.readable);
  llvm::erase_if(values, [](const TreePtr &value) { return value->kind() != Kind::Value; });
  return values;
}

Trees findListedValues(Scene &scene) {
  return {scene.block(valuesIn(scene, scene.siblings.site.listed))};
}

Trees findVariables(Scene &scene) {
  return gatherForms(scene, Kind::Variable, {}, [&](const Template &form) {
    return form.isGrammarsOwn || scene.evidence.tellingVariables.count(form.label) ||
           !scene.siblings.model.precedents.labelled(form.label).empty();
  });
}

Trees findFields(Scene &scene, const TreePtr &object) {
  return gatherForms(scene, Kind::Field, {object}, [&](const Template &form) {
    return isScalar(form.type) && scene.catalog.fits(*object->form, form.blanks[0]);
  });
}

Trees findFunctions(Scene &scene, const TreePtr &part) {
  Trees functions;
  if (const std::optional<Blank> blank = scene.blankOf(*part))
    for (const auto &[form, fit] : scene.catalog.fitting(*blank))
      if (form->kind == Kind::Call && scene.siblings.isAvailable(*form))
        functions.push_back(makeTree(*form));
  return functions;
}

Trees findEmpties(Scene &scene, const TreePtr &null) {
  const std::optional<Blank> blank = scene.blankOf(*null);
  if (!blank || null->kind() != Kind::Null)
    return {};
  const Grammar &grammar = scene.siblings.model.grammar;
  Trees empties = gatherHabits(scene, [&](const Precedent &use) -> TreePtr {
    const Template *read = nullptr;
    const bool isEmptyRule =
        use.action >= 0 && grammar.rules[grammar.actions[use.action].hostRule].rhs.empty();
    const TreePtr copy = isResult(use) && isEmptyRule ? saidOf(null, *use.tree, read) : nullptr;
    return read || use.form().kind == Kind::Null ? nullptr : copy;
  });
  empties.push_back(makeTree(scene.catalog.store.text("")));
  llvm::erase_if(empties, [&](const TreePtr &empty) {
    return !scene.catalog.fits(*empty->form, *blank) || !empty->form->type->isPointer();
  });
  return empties;
}

Trees findBuilds(Scene &scene, const TreePtr &value) {
  const std::optional<Blank> blank = scene.blankOf(*value);
  return gatherHabits(scene, [&](const Precedent &use) -> TreePtr {
    const Template *read = nullptr;
    const bool fits = use.form().kind == Kind::Call && isResult(use) &&
                      (!blank || scene.catalog.fits(use.form(), *blank));
    const TreePtr built = fits ? saidOf(value, *use.tree, read) : nullptr;
    return read ? built : nullptr;
  });
}

Trees findModes(Scene &scene) {
  return gatherHabits(scene, [](const Precedent &use) {
    return use.form().kind == Kind::Variable && isTested(use) ? makeTree(use.form()) : nullptr;
  });
}

Trees findClauses(Scene &scene, const TreePtr &value) {
  return gatherHabits(scene, [&](const Precedent &use) {
    const Kind kind = use.form().kind;
    const bool isClause =
        (kind == Kind::Call || kind == Kind::Method || kind == Kind::Comparison) && isTested(use);
    const Template *read = nullptr;
    const TreePtr clause = isClause ? saidOf(value, *use.tree, read) : nullptr;
    return read ? clause : nullptr;
  });
}

Trees findReports(Scene &scene) {
  Trees reports = gatherHabits(scene, [&](const Precedent &use) -> TreePtr {
    if (!use.isStatement() || !prior::reportsError(use.form()) || use.children.empty())
      return nullptr;
    Trees arguments;
    for (const TreePtr &given : use.tree->children)
      if (given->kind() == Kind::Text && components::signatureOf(given->form->bytes).empty())
        arguments.push_back(makeTree(scene.catalog.store.openText({textGap}, true)));
      else if (given->kind() == Kind::Variable || given->kind() == Kind::Null)
        arguments.push_back(makeTree(*given->form));
      else
        return nullptr;
    Trees body = {makeTree(use.form(), arguments)};
    if (use.next() && use.next()->form().kind == Kind::Jump && use.next()->children.empty())
      body.push_back(makeTree(use.next()->form()));
    return scene.block(body);
  });
  llvm::stable_sort(reports, [&](auto &a, auto &b) { return scene.oddsOf(*a) > scene.oddsOf(*b); });
  reports.resize(std::min(reports.size(), maxReports));
  return reports;
}

Trees findPrinter(Scene &scene) {
  const Trees printers = gatherHabits(scene, [](const Precedent &use) -> TreePtr {
    const size_t position = components::positionOfFormat(use.form());
    if (!use.isStatement() || position >= use.form().blanks.size() ||
        prior::reportsError(use.form()))
      return nullptr;
    Trees streams;
    for (const TreePtr &part : llvm::ArrayRef<TreePtr>(use.tree->children).take_front(position))
      if (part->kind() == Kind::Variable && part->form->type->kind != Type::Kind::CString)
        streams.push_back(makeTree(*part->form));
    return streams.size() == position ? makeTree(use.form(), streams) : nullptr;
  });
  const auto *closest = std::max_element(printers.begin(), printers.end(), [&](auto &a, auto &b) {
    return scene.oddsOf(*a) < scene.oddsOf(*b);
  });
  return printers.empty() ? Trees() : Trees{*closest};
}

} // namespace yf::edits
