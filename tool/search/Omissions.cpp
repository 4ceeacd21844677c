#include "search/Omissions.h"

#include "search/Equivalence.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

/// A sort of statement is a habit if so many actions have it, with this share of the resemblance.
constexpr size_t leastHabitual = 2;
constexpr float habitualShare = 0.6F;
constexpr size_t insertionsListed = 120;
/// How much less likely the prior may find the longer action, in nats.
constexpr float maxExcess = 6;

/// By the gist of each habit that the body lacks, the closest sibling's statement.
std::map<uint64_t, const prior::Precedent *> findMissingHabits(const prior::Siblings &siblings,
                                                               const Tree &body) {
  struct Tally {
    size_t count = 0;
    float share = 0;
    const prior::Precedent *closest = nullptr;
  };
  std::map<uint64_t, Tally> tallies;
  for (const prior::Precedent *root : siblings.model.roots) {
    std::set<uint64_t> gists;
    for (const prior::Precedent *statement : root->children) {
      const uint64_t gist = prior::gistOf(*statement->tree);
      if (root->action == siblings.site.action || !gists.insert(gist).second)
        continue;
      Tally &tally = tallies[gist];
      ++tally.count;
      tally.share += siblings.attentionTo(*root);
      if (!tally.closest || siblings.attentionTo(*root) > siblings.attentionTo(*tally.closest))
        tally.closest = statement;
    }
  }
  forEachPart(body, [&](const Tree &part) { tallies.erase(prior::gistOf(part)); });
  std::map<uint64_t, const prior::Precedent *> habits;
  for (const auto &[gist, tally] : tallies)
    if (tally.count >= leastHabitual && tally.share >= habitualShare && tally.closest->tree->origin)
      habits[gist] = tally.closest;
  return habits;
}

} // namespace

TreePtr addedStatement(const Tree &shorter, const Tree &longer) {
  if (longer.children.size() != shorter.children.size() + 1)
    return nullptr;
  return *std::mismatch(shorter.children.begin(), shorter.children.end(), longer.children.begin(),
                        [](const TreePtr &a, const TreePtr &b) { return a->hash == b->hash; })
              .second;
}

std::vector<Omission> findUnbalancedSteps(HoleSpace &space, const TreePtr &answer) {
  components::Catalog &catalog = space.model->catalog;
  const Grammar &grammar = catalog.sketch.grammar;
  std::map<uint64_t, const Tree *> raised;
  std::set<uint64_t> lowered;
  const auto noteSteps = [&](const Tree &action, bool isEarlier) {
    forEachPart(action, [&](const Tree &step) {
      if (step.kind() != Template::Kind::Assignment ||
          step.children[0]->kind() != Template::Kind::Variable)
        return;
      if (isEarlier && step.form->name == "++" && step.origin)
        raised[step.children[0]->form->label] = &step;
      else
        lowered.insert(step.children[0]->form->label);
    });
  };
  noteSteps(*withPartAt(space.site.body, space.site.path, answer), false);
  for (int action = 0; action < int(grammar.actions.size()); ++action)
    if (action != space.site.action && grammar.actions[action].hostRule == space.site.hostRule)
      noteSteps(*catalog.actions[action], grammar.actions[action].range.begin <
                                              grammar.actions[*space.site.action].range.begin);
  std::vector<Omission> omissions;
  for (const auto &[variable, step] : raised)
    if (!lowered.count(variable)) {
      const TreePtr back =
          makeTree(catalog.store.add(components::TemplateStore::assignment("--", voidType())),
                   {makeTree(*step->children[0]->form)});
      omissions.push_back({back, withStatementAt(answer, {unsigned(answer->children.size())}, back),
                           step->origin->range});
    }
  return omissions;
}

std::vector<Omission> findOmissions(HoleSpace &space, const TreePtr &answer) {
  const components::Site &site = space.site;
  const Sketch &sketch = space.model->catalog.sketch;
  const prior::Precedent &body = *space.prior.adopt(withPartAt(site.body, site.path, answer));
  std::map<uint64_t, const prior::Precedent *> habits =
      findMissingHabits(space.prior.siblings, *body.tree);
  std::vector<Omission> omissions = findUnbalancedSteps(space, answer);
  if (habits.empty())
    return omissions;
  edits::Enumerator insertions(space.prior);
  for (unsigned at = 0; at <= answer->children.size(); ++at) {
    TreePath path = site.path;
    path.push_back(at);
    insertions.addEdit(body, {prior::Context::Insert, path}, 0);
  }
  const float maxCost = space.derive(answer).cost + maxExcess;
  std::set<uint64_t> meanings = {meaningOf(sketch, site, *answer)};
  for (size_t count = 0; count < insertionsListed && !habits.empty(); ++count) {
    const std::optional<prior::Candidate> longer = insertions.next();
    if (!longer)
      break;
    const TreePtr statement = addedStatement(*answer, *longer->tree);
    if (!statement || !isComplete(*statement))
      continue;
    const auto habit = habits.find(prior::gistOf(*statement));
    if (habit == habits.end() || !meanings.insert(meaningOf(sketch, site, *longer->tree)).second ||
        space.derive(longer->tree).cost > maxCost)
      continue;
    omissions.push_back({statement, longer->tree, habit->second->tree->origin->range});
    habits.erase(habit);
  }
  return omissions;
}

} // namespace yf::search
