#include "edits/Enumerator.h"

#include "edits/Rewriter.h"
#include "prior/Borrowing.h"
#include "prior/Flaws.h"
#include "prior/Review.h"

namespace yf::edits {
namespace {

/// A hole is less often a pattern applied to nothing than a near miss is one edit short.
constexpr float patternFillCost = 1;
/// What the review holds against code may be as it should be, or may take several edits to mend.
constexpr float excusedShare = 0.5F;
/// In options scored, which is how Catalog::work counts.
constexpr size_t workOfDecision = 20, workBetweenChecks = 100'000;

} // namespace

Enumerator::Enumerator(prior::Prior &prior, const PatternSet &patterns)
    : prior(prior), patterns(patterns) {}

void Enumerator::addStart(Start start, float cost) {
  queue.push({cost, pushed++, uint32_t(starts.size())});
  starts.push_back(std::move(start));
}

std::vector<prior::Candidate> Enumerator::addFill() {
  const prior::Siblings &siblings = prior.siblings;
  addStart({fillTask(prior), nullptr, {}, countFlaws(siblings, *siblings.site.body)}, 0);
  std::vector<prior::Candidate> borrowed = prior::findBorrowed(prior.siblings);
  for (const prior::Candidate &copy : borrowed)
    addStart({std::nullopt, nullptr, {}, starts.back().flaws, siblings.site.actionWith(copy.tree)},
             copy.cost);
  if (siblings.site.blank.role == Blank::Role::Body)
    addRewrites(makeTree(siblings.model.catalog.store.block()), starts.back().flaws,
                patternFillCost);
  return borrowed;
}

float Enumerator::addEditsOf(const TreePtr &tree, bool isNearMiss) {
  const prior::Precedent &body = *prior.adopt(prior.siblings.site.actionWith(tree));
  excused = excusedShare * review(prior.siblings, body.tree);
  const std::vector<prior::EditPlace> places = findEditPlaces(prior, body, isNearMiss);
  std::vector<float> scores;
  scores.reserve(places.size());
  for (const prior::EditPlace &place : places)
    scores.push_back(place.score);
  const float total = prior::logSumExp(scores);
  for (const prior::EditPlace &place : places)
    addEdit(body, place, total - place.score);
  addRewrites(tree, countFlaws(prior.siblings, *body.tree), 0);
  return total;
}

void Enumerator::addRewrites(const TreePtr &tree, unsigned flaws, float cost) {
  const components::Site &site = prior.siblings.site;
  if (!site.productions.empty())
    return;
  for (const Rewrite &edit : findRewrites(prior, tree, patterns))
    addStart({std::nullopt, nullptr, {}, flaws, site.actionWith(edit.tree)}, cost + edit.cost);
}

void Enumerator::addEdit(const prior::Precedent &body, const prior::EditPlace &place, float cost) {
  const bool isAsBefore = !starts.empty() && starts.back().body == &body;
  seen.insert(partAt(body.tree, prior.siblings.site.path)->hash);
  addStart({std::nullopt, &body, place,
            isAsBefore ? starts.back().flaws : countFlaws(prior.siblings, *body.tree)},
           cost);
}

void Enumerator::push(Entry entry) {
  const Node &node = *entry.node;
  if (!entry.isShared && node.menu->isAbridged && entry.index == node.menu->own.size())
    node.menu = prior.menu(node.draft.place(), node.draft.usage);
  const std::vector<prior::Option> &options = node.options(entry.isShared);
  if (entry.index >= options.size())
    return;
  entry.cost =
      node.cost + options[entry.index].cost + (entry.isShared ? node.menu->sharedOffset : 0);
  entry.order = pushed++;
  queue.push(std::move(entry));
}

TreePtr Enumerator::advance(const Entry &entry) {
  Start &start = starts[entry.start];
  if (start.edited)
    return start.edited;
  if (!entry.node && !start.task && !(start.task = taskFor(prior, *start.body, start.place)))
    return rearranged(start.body->tree, start.place);
  if (entry.node) {
    Entry sibling = entry;
    ++sibling.index;
    push(std::move(sibling));
  }
  prior::Draft draft =
      entry.node ? entry.node->draft.choose(entry.node->options(entry.isShared)[entry.index])
                 : prior::Draft(prior, *start.task);
  if (draft.result())
    return start.task->apply(draft.result());
  if (const TreePtr begun = draft.statementsSoFar();
      begun && countLastingFlaws(prior.siblings, *start.task->apply(begun)) > start.flaws)
    return nullptr;
  std::shared_ptr<const prior::Menu> menu = prior.menu(draft.place(), draft.usage, true);
  const auto node =
      std::make_shared<const Node>(Node{std::move(draft), std::move(menu), entry.cost});
  for (const bool isShared : {false, true})
    push({0, 0, entry.start, 0, isShared, node});
  return nullptr;
}

/// The rewrites stay, since they take no more work.
void Enumerator::dropDrafts() {
  for (auto all = std::exchange(queue, {}); !all.empty(); all.pop())
    if (starts[all.top().start].edited)
      queue.push(all.top());
}

float Enumerator::leastCost() const {
  return std::min(queue.empty() ? HUGE_VALF : queue.top().cost,
                  reviewed.empty() ? HUGE_VALF : reviewed.begin()->first);
}

std::optional<prior::Candidate> Enumerator::next(float maxCost) {
  while (std::isfinite(leastCost()) && leastCost() <= maxCost) {
    if (!reviewed.empty() && reviewed.begin()->first == leastCost())
      return std::move(reviewed.extract(reviewed.begin()).mapped());
    const Entry entry = queue.top();
    queue.pop();
    components::Catalog &catalog = prior.siblings.model.catalog;
    const size_t checks = catalog.work / workBetweenChecks;
    const TreePtr body = advance(entry);
    if ((catalog.work += workOfDecision) / workBetweenChecks != checks)
      catalog.checkAlive();
    if (workLeft > 0 && --workLeft == 0)
      dropDrafts();
    if (!body)
      continue;
    const TreePtr &tree = partAt(body, prior.siblings.site.path);
    if (!seen.insert(tree->hash).second ||
        countFlaws(prior.siblings, *body) > starts[entry.start].flaws)
      continue;
    const float extra = std::max(0.0F, review(prior.siblings, body) - excused);
    reviewed.emplace(entry.cost + extra, prior::Candidate{tree, entry.cost + extra, extra});
  }
  return std::nullopt;
}

} // namespace yf::edits
