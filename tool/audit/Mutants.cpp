#include "audit/Mutants.h"

#include "analysis/OneLine.h"
#include "edits/Rewriter.h"
#include "search/Equivalence.h"
#include "search/Variations.h"
#include "spec/Match.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

/// A long action gets up to so many times its share, so that each part has a mutant.
constexpr size_t mostShares = 4;
/// A group is filled until about this many of its mutants are expected to fail.
constexpr float riskOfGroup = 0.6F;

/// The chance that the next input notices it.
float riskOf(const Mutant &mutant) {
  const auto inputs = float(mutant.survived + 1);
  return riskOfGroup / (inputs * inputs);
}

std::string codeAt(const Sketch &sketch, Range range) {
  return analysis::singleSpaced(analysis::onOneLine(sketch.grammar.file->slice(range)));
}

} // namespace

std::vector<Mutant> listMutants(search::CodeSpace &code, unsigned hole, size_t wanted) {
  const TreePtr &present = code.sketch.holes[hole].present;
  if (present->children.empty())
    return {};
  const std::shared_ptr<search::HoleSpace> space = code.spaceOf(hole);
  std::vector<Trees> lists;
  for (search::Part &part : search::varyParts(*space, present, search::Scope::AllParts))
    lists.push_back(std::move(part.variations));
  // A slip is what a repair would undo, and a repair that adds code undoes no slip of these.
  for (const edits::Rewrite &edit : edits::findRewrites(space->prior, present))
    if (isComplete(*edit.tree) && countParts(*edit.tree) <= countParts(*present) + 1)
      lists.push_back({edit.tree});
  // A limit is pinned only by inputs on both of its sides.
  for (const TreePath &path : pathsOfParts(*present))
    if (const Template &form = *partAt(present, path)->form;
        form.kind == Template::Kind::Number && form.value > Word(1) && form.type->isIntegral())
      for (const int step : {-1, 1})
        lists.push_back({withPartAt(present, path,
                                    code.catalog.store.numberTree(int64_t(*form.value) + step))});
  std::set<uint64_t> meanings = {search::meaningOf(code.sketch, space->site, *present)};
  std::vector<Mutant> mutants;
  size_t rounds = 0;
  for (const Trees &list : lists)
    rounds = std::max(rounds, list.size());
  for (size_t round = 0; round < rounds; ++round)
    for (const Trees &list : lists)
      if (round < list.size() && mutants.size() < (round == 0 ? mostShares : 1) * wanted &&
          meanings.insert(search::meaningOf(code.sketch, space->site, *list[round])).second)
        mutants.push_back({hole, code.termOf(hole, list[round])});
  code.forget(hole);
  return mutants;
}

Slip describeMutant(const Sketch &sketch, const Mutant &mutant) {
  const Hole &hole = sketch.holes[mutant.hole];
  const TreePtr tree = run::treeOf(mutant.term);
  const TreePath path = pathToDifference(*hole.present, *tree);
  TreePtr old = partAt(hole.present, path), next = partAt(tree, path);
  if (old->kind() == Template::Kind::Block && old->children.size() > next->children.size()) {
    const auto sameCode = [](const TreePtr &a, const TreePtr &b) { return a->hash == b->hash; };
    old = *std::mismatch(next->children.begin(), next->children.end(), old->children.begin(),
                         sameCode)
               .second;
    next = nullptr;
  }
  const Range range = old->origin ? old->origin->range : hole.present->origin->range;
  std::string text =
      next ? rewrite::describeTerm(sketch, hole, *makeCompiled(voidType(), next)) : "";
  if (endsWith(text, ";"))
    text.pop_back();
  return {range, codeAt(sketch, range), std::move(text)};
}

bool MutantJudge::fails(const Example &example, llvm::ArrayRef<Mutant *> group, bool exact) {
  ++runs;
  Completion terms(subject.sketch.holes.size());
  for (const Mutant *mutant : group)
    terms[mutant->hole] = mutant->term;
  run::RunOptions options{run::RunOptions::Purpose::Search};
  if (!example.expectsError && !example.input.isTest)
    options.expectedBytes = example.output.size();
  const run::Trial trial = subject.run(terms, example.input, options);
  return trial.undefinedIn || match(example, trial.process, exact) == Match::No;
}

void MutantJudge::bisect(const Example &example, llvm::ArrayRef<Mutant *> failing, bool exact,
                         Mutants &found) {
  if (failing.size() == 1)
    return found.push_back(failing[0]);
  for (const llvm::ArrayRef<Mutant *> half :
       {failing.take_front(failing.size() / 2), failing.drop_front(failing.size() / 2)})
    if (fails(example, half, exact))
      bisect(example, half, exact, found);
}

Mutants MutantJudge::findNoticed(const Example &example, const Mutants &mutants, bool exact,
                                 size_t mostGroups) {
  struct Group {
    Mutants members, noticed;
    std::set<unsigned> holes;
    float risk = 0;
  };
  std::vector<Group> groups;
  for (Mutant *mutant : mutants) {
    auto group = llvm::find_if(groups, [&](const Group &each) {
      return each.risk + riskOf(*mutant) <= riskOfGroup && !each.holes.count(mutant->hole);
    });
    if (group == groups.end() && groups.size() == mostGroups)
      continue;
    Group &own = group == groups.end() ? groups.emplace_back() : *group;
    own.members.push_back(mutant);
    own.holes.insert(mutant->hole);
    own.risk += riskOf(*mutant);
  }
  subject.job.forEach(groups.size(), [&](size_t index) {
    if (Group &group = groups[index]; fails(example, group.members, exact))
      bisect(example, group.members, exact, group.noticed);
  });
  Mutants noticed;
  for (const Group &group : groups)
    for (Mutant *mutant : group.members)
      llvm::is_contained(group.noticed, mutant) ? noticed.push_back(mutant)
                                                : void(++mutant->survived);
  return noticed;
}

} // namespace yf::audit
