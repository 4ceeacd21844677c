#include "search/CodeSpace.h"

#include "prior/Review.h"
#include "rewrite/Write.h"
#include "search/Batch.h"
#include "search/OpenText.h"
#include "search/UnreadValues.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::search {
namespace {

/// Edits are listed with less work than a hole's own candidates, and those of a near miss with less
/// than those of the present code. A thousand decisions take about a megabyte.
constexpr size_t workOnEdits = 120'000, workOnNearMiss = 30'000;

/// So many decisions take about as long as a short run. They are averaged over so many candidates.
constexpr float decisionsOfRun = 40, recentCandidates = 30;

bool isClosed(const TermPtr &term) {
  return run::treeOf(term) && stripConversions(*term).operands.empty();
}

/// With the code of each filled hole in its place.
TreePtr withFilledHoles(const TreePtr &tree, const std::map<uint64_t, TreePtr> &fills) {
  if (const auto fill = fills.find(tree->form->label); fill != fills.end())
    return fill->second;
  Trees children;
  for (const TreePtr &child : tree->children) {
    const TreePtr filled = withFilledHoles(child, fills);
    if (tree->kind() == Template::Kind::Block && filled->kind() == Template::Kind::Block)
      llvm::append_range(children, filled->children);
    else
      children.push_back(filled);
  }
  return makeTree(*tree->form, std::move(children), tree->origin);
}

TreePtr findDefaultCode(components::Catalog &catalog, const Hole &hole,
                        const components::Site &site) {
  Trees forms = {makeTree(catalog.store.block())};
  // With variants, "$$ = $1" is done only where there is no action at all.
  Trees sides(2);
  for (const Template *value : site.values)
    if (value->kind == Template::Kind::Result ||
        (value->kind == Template::Kind::Value && value->position == 1))
      sides[value->kind == Template::Kind::Value] = makeTree(*value);
  if (sides[0] && sides[1])
    forms.push_back(makeTree(
        catalog.store.block(),
        {makeTree(catalog.store.add(components::TemplateStore::assignment("=", voidType())),
                  sides)}));
  const auto *found = llvm::find_if(forms, [&](const TreePtr &form) {
    return rewrite::isBisonsDefault(catalog.sketch, hole, form);
  });
  return hole.mayStayUnreached && found != forms.end() ? *found : nullptr;
}

} // namespace

const prior::Candidate *CandidateList::at(size_t index, float maxCost) {
  while (listed.size() <= index) {
    const float ready = waiting.empty() ? HUGE_VALF : waiting.begin()->first;
    const size_t workBefore = enumerator.workLeft;
    std::optional<prior::Candidate> next = enumerator.next(std::min(ready, maxCost));
    decisionsOfCandidate += float(workBefore - enumerator.workLeft) / recentCandidates;
    if (next) {
      next->cost += extraCost(*next->tree);
      waiting.emplace(next->cost, std::move(*next));
    } else if (waiting.empty() || ready > maxCost) {
      return nullptr;
    } else {
      decisionsOfCandidate *= 1 - 1 / recentCandidates;
      listed.push_back(std::move(waiting.extract(waiting.begin()).mapped()));
    }
  }
  return &listed[index];
}

float CandidateList::toilAt(size_t index) const {
  return index < listed.size() ? 0
                               : std::log(std::max(1.0F, decisionsOfCandidate / decisionsOfRun));
}

float CandidateList::leastCostAt(size_t index) const {
  return index < listed.size() ? listed[index].cost
                               : std::min(enumerator.leastCost(),
                                          waiting.empty() ? HUGE_VALF : waiting.begin()->first);
}

HoleSpace::HoleSpace(std::shared_ptr<prior::GrammarModel> given, const Hole &hole,
                     prior::Evidence evidence)
    : model(std::move(given)), site(components::siteOf(model->catalog, hole)),
      prior(*model, site, {&prior::Weights::fitted(), std::move(evidence)}), fresh(prior),
      borrowed(fresh.enumerator.addFill()) {
  if (hole.isOptional)
    defaultCode = findDefaultCode(model->catalog, hole, site);
  fresh.extraCost = [this](const Tree &tree) { return costOfUnread(tree); };
}

float HoleSpace::countUnread(const Tree &tree) const {
  return search::countUnread(prior.siblings, tree);
}

float HoleSpace::costOfUnread(const Tree &tree) const {
  const float unit = costOfUnreadIn(model->catalog.sketch);
  return unit == 0 ? 0
                   : unit * (std::sqrt(countUnread(tree)) +
                             float(readsResultHolder(model->catalog, tree)));
}

std::shared_ptr<CandidateList> HoleSpace::editsOf(const TreePtr &tree) {
  if (std::shared_ptr<CandidateList> known = edits[tree->hash].lock())
    return known;
  using Owned = std::pair<std::shared_ptr<HoleSpace>, CandidateList>;
  const auto owned = std::make_shared<Owned>(shared_from_this(), prior);
  std::shared_ptr<CandidateList> list(owned, &owned->second);
  list->enumerator.workLeft = tree->hash == site.body->hash ? workOnEdits : workOnNearMiss;
  list->oddsOfFault =
      list->enumerator.addEditsOf(tree, tree->hash != partAt(site.body, site.path)->hash);
  edits[tree->hash] = list;
  return list;
}

prior::Derivation HoleSpace::derive(const TreePtr &tree) {
  prior::Derivation derivation = prior::derive(prior, prior::fillTask(prior), tree);
  for (const prior::Candidate &copy : borrowed)
    if (copy.tree->hash == tree->hash)
      derivation.cost = std::min(derivation.cost, copy.cost);
  derivation.cost += review(tree) + costOfUnread(*tree);
  return derivation;
}

float HoleSpace::reviewAnswer(const TreePtr &tree) const {
  return prior::costOfAnswer(prior.siblings, site.actionWith(tree));
}

float HoleSpace::review(const TreePtr &tree) const {
  return prior::review(prior.siblings, site.actionWith(tree));
}

CodeSpace::CodeSpace(Job &job, const Sketch &sketch, components::Catalog &catalog)
    : job(job), sketch(sketch), catalog(catalog),
      model(std::make_shared<prior::GrammarModel>(catalog, catalog.actions)) {
  catalog.checkAlive = [&job] { job.checkAlive(); };
}

void CodeSpace::learnFrom(const Completion &filled) {
  std::map<uint64_t, TreePtr> fills;
  uint64_t key = 0;
  for (unsigned hole = 0; hole < filled.size(); ++hole)
    if (isClosed(filled[hole]) && !sketch.holes[hole].rule && !sketch.holes[hole].dsl) {
      fills[components::labelOfUse(sketch.holes[hole].uses[0])] = run::treeOf(filled[hole]);
      key = mixHash(key, mixHash(hole, run::treeOf(filled[hole])->hash));
    }
  if (std::exchange(learnt, key) == key)
    return;
  Trees actions;
  for (const TreePtr &action : catalog.actions)
    actions.push_back(withFilledHoles(action, fills));
  model = std::make_shared<prior::GrammarModel>(catalog, actions);
}

void CodeSpace::unlearn() {
  learnFrom({});
  for (unsigned hole = 0; hole < sketch.holes.size(); ++hole)
    followModel(hole);
}

std::shared_ptr<HoleSpace> CodeSpace::spaceOf(unsigned hole) {
  std::shared_ptr<HoleSpace> &space = spaces[hole];
  if (!space)
    space = std::make_shared<HoleSpace>(modelsOfHoles.try_emplace(hole, model).first->second,
                                        sketch.holes[hole], prior::Evidence());
  return space;
}

std::shared_ptr<HoleSpace> CodeSpace::informed(unsigned hole, prior::Evidence evidence) {
  followModel(hole);
  return std::make_shared<HoleSpace>(model, sketch.holes[hole], std::move(evidence));
}

void CodeSpace::followModel(unsigned hole) {
  if (std::exchange(modelsOfHoles[hole], model) != model)
    spaces.erase(hole);
}

bool CodeSpace::couldCall(unsigned index) {
  using Kind = Template::Kind;
  const auto [entry, isNew] = callers.try_emplace(index);
  const Hole &hole = sketch.holes[index];
  if (!isNew)
    return entry->second;
  if (hole.dsl)
    return entry->second = llvm::any_of(hole.dsl->nonterminals, [](const Nonterminal &head) {
             return llvm::any_of(head.productions, [](auto &each) {
               return !isArithmetic(*each.pattern) && each.pattern->kind != Term::Kind::Aggregate;
             });
           });
  // An unknown constant is often a tag, which only its name gives away.
  const bool mayBeTag = hole.result->isIntegral() && hole.inputs.empty();
  std::set<const Template *> used;
  bool hasFormula = false;
  for (const TreePtr &action : catalog.actions)
    forEachPart(*action, [&](const Tree &part) {
      used.insert(part.form.get());
      // The numeric search has libm too, but cannot follow a sibling.
      hasFormula |= components::isMathCall(*part.form) && countParts(part, Kind::Operator) > 0;
    });
  return entry->second =
             mayBeTag || hole.takesObject() || (hasFormula && hole.result->isReal()) ||
             llvm::any_of(catalog.fitting({hole.result}), [&](const auto &fitting) {
               const Template &form = *fitting.first;
               const bool isUsed = used.count(&form) && !components::isMathCall(form);
               if (form.kind == Kind::Call && !endsWith(form.pieces.back(), "}"))
                 return form.isRequested || (!form.isSystem && (isUsed || form.isOffered));
               return isUsed && (form.kind == Kind::Index || form.kind == Kind::Method ||
                                 form.kind == Kind::Variable);
             });
}

TermPtr CodeSpace::termOf(unsigned hole, const TreePtr &tree) {
  Terms blanks;
  forEachPart(*tree, [&](const Tree &part) {
    if (part.kind() == Template::Kind::Computed)
      blanks.push_back(makeBlank(part.form->type, unsigned(blanks.size())));
  });
  const Type *wanted = sketch.holes[hole].result, *own = tree->form->type;
  const bool isConverted = wanted->isNumber() && own->isNumber();
  return makeConversion(wanted, makeCompiled(isConverted ? own : wanted,
                                             withMarkers(catalog.store, tree, hole), blanks));
}

void CodeSpace::compile(run::Program &program, std::vector<run::Version> versions) {
  for (const auto &[hole, count] : waiting) {
    followModel(hole);
    if (const TreePtr plain = spaceOf(hole)->defaultCode)
      program.keep({hole, plain});
    llvm::append_range(versions,
                       firstVersions(*this, program, hole, spaceOf(hole)->fresh, count, true));
  }
  program.offer(versions);
}

bool usesRequested(const Tree &tree) {
  return anyPart(tree, [](const Tree &part) { return part.form->isRequested; });
}

const Template *findUnusedArgument(const components::Site &site, const Tree &tree) {
  std::set<std::optional<unsigned>> inputs;
  forEachPart(tree, [&](const Tree &part) { inputs.insert(part.form->input); });
  if (!site.isListWritten || countParts(tree, Template::Kind::Computed) > 0)
    return nullptr;
  for (size_t i = 0; i < site.values.size(); ++i)
    if (const Template *value = site.values[i]; (site.listed >> i & 1) &&
                                                value->kind != Template::Kind::Result &&
                                                !inputs.count(value->input))
      return value;
  return nullptr;
}

} // namespace yf::search
