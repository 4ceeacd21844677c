#include "run/Repertoire.h"

#include "build/CandidateBuild.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::run {
namespace {

/// So many fragments take about half a second to compile.
constexpr size_t mostInherited = 2000, mostInheritedInCxx = 600;
constexpr size_t mostSelections = 4096;

/// Unlike the tree's own hash, it covers all that a plan depends on.
uint64_t identityOf(unsigned hole, const Tree &tree) {
  uint64_t hash = mixHash(hole, tree.hash);
  forEachPart(tree, [&](const Tree &part) {
    hash = mixHash(hash, uintptr_t(part.form.get()) + part.origin.has_value());
  });
  return hash;
}

} // namespace

Plan Repertoire::planFor(unsigned hole, const Tree &tree, bool wantsCode) const {
  // The templates of a DSL do not say which of them are macros.
  if (interprets && !sketch.holes[hole].dsl && !uncut.count(mixHash(hole, tree.hash))) {
    Plan plan = makePlan(sketch, hole, tree, lessons, Cutting::Everywhere, wantsCode);
    if (llvm::none_of(plan.fragments, [&](const Fragment &fragment) {
          return lessons.fragments.count(fragment.key) && !lessons.hopeless.count(fragment.key);
        }))
      return plan;
  }
  return makePlan(sketch, hole, tree, lessons, Cutting::AtLiterals, wantsCode);
}

bool Repertoire::isRefused(const Plan &plan) const {
  return llvm::any_of(plan.fragments, [&](const Fragment &fragment) {
    return lessons.fragments.count(fragment.key);
  });
}

Selection Repertoire::select(unsigned hole, const Tree &tree) const {
  const uint64_t identity = identityOf(hole, tree);
  if (const std::lock_guard lock(mutex); selections.count(identity))
    return selections[identity];
  Selection selection = built.select(planFor(hole, tree, false));
  const std::lock_guard lock(mutex);
  if (selections.size() >= mostSelections)
    selections.clear();
  return selections[identity] = std::move(selection);
}

bool Repertoire::isRejected(unsigned hole, const Tree &tree) const {
  return !lessons.fragments.empty() && select(hole, tree).number == 0 &&
         isRefused(planFor(hole, tree, false));
}

bool Repertoire::lacks(const Version &version) const {
  return select(version.hole, *version.tree).number == 0 &&
         !isRejected(version.hole, *version.tree);
}

uint64_t Repertoire::shapeOf(const Version &version) const {
  uint64_t shape = 0;
  for (const Fragment &fragment : planFor(version.hole, *version.tree, false).fragments)
    if (fragment.kind != Fragment::Kind::Binding)
      shape = mixHash(shape, fragment.key);
  return shape;
}

VersionTable Repertoire::tableWith(llvm::ArrayRef<Version> versions) const {
  VersionTable table;
  for (const auto &[hole, tree] : versions) {
    const Plan outline = planFor(hole, *tree, false);
    if (isRefused(outline))
      continue;
    table.hasNumbers = table.hasNumbers || outline.hasNumbers;
    if (interprets && !sketch.holes[hole].dsl && table.numbersOf(hole).empty())
      for (Fragment &binding : usualBindings(sketch, hole))
        if (!lessons.fragments.count(binding.key))
          table.add(std::move(binding));
    if (!llvm::all_of(outline.fragments, [&](const Fragment &each) { return table.has(each); }))
      for (Fragment &fragment : planFor(hole, *tree, true).fragments)
        table.add(std::move(fragment));
  }
  if (interprets)
    table.inherit(built, sketch.isCxx ? mostInheritedInCxx : mostInherited);
  return table;
}

void Repertoire::adopt(VersionTable table, const std::map<unsigned, std::string> &refusals,
                       llvm::ArrayRef<Version> versions) {
  for (const auto &[number, message] : refusals) {
    const Fragment &fragment = table[number];
    lessons.fragments.insert(fragment.key);
    if (build::isHopeless(message))
      lessons.hopeless.insert(fragment.key);
    else if (fragment.doubtedLabel)
      lessons.labels.insert(*fragment.doubtedLabel);
    table.remove(number);
  }
  built = std::move(table);
  selections.clear();
  if (refusals.empty())
    return;
  for (const Version &version : versions)
    if (lacks(version))
      uncut.insert(mixHash(version.hole, version.tree->hash));
  selections.clear();
}

bool Repertoire::stopInterpreting() {
  selections.clear();
  return std::exchange(interprets, false);
}

} // namespace yf::run
