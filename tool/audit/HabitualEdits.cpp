#include "audit/HabitualEdits.h"

#include "edits/Rewriter.h"
#include "prior/Flaws.h"
#include "search/Equivalence.h"
#include "search/Score.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

constexpr size_t insertionsListed = 120, editsKept = 4;
/// How much less likely than the answer an edit that mends a breach may be, in nats.
constexpr float maxExcess = 4;

/// What the patterns make of the code, and the code with each of the likeliest new statements.
Trees listEdits(search::HoleSpace &space, const TreePtr &code) {
  const components::Site &site = space.site;
  Trees edited;
  for (const edits::Rewrite &rewrite : edits::findRewrites(space.prior, code))
    edited.push_back(rewrite.tree);
  if (code->kind() != Template::Kind::Block || space.prior.siblings.isRepair())
    return edited;
  const prior::Precedent &body = *space.prior.adopt(site.actionWith(code));
  edits::Enumerator insertions(space.prior);
  for (unsigned at = 0; at <= code->children.size(); ++at) {
    TreePath path = site.path;
    path.push_back(at);
    insertions.addEdit(body, {prior::Context::Insert, path}, 0);
  }
  std::optional<prior::Candidate> longer;
  for (size_t count = 0; count < insertionsListed && (longer = insertions.next()); ++count)
    edited.push_back(longer->tree);
  return edited;
}

/// Null unless `longer` is `shorter` with one more statement at the top level.
TreePtr addedStatement(const Tree &shorter, const Tree &longer) {
  if (shorter.kind() != Template::Kind::Block ||
      longer.children.size() != shorter.children.size() + 1)
    return nullptr;
  return *std::mismatch(shorter.children.begin(), shorter.children.end(), longer.children.begin(),
                        [](const TreePtr &a, const TreePtr &b) { return a->hash == b->hash; })
              .second;
}

/// The closest statement of the user's, in another action, that does the same sort of thing.
const Tree *findModelOf(const prior::Siblings &siblings, const Tree &statement) {
  const prior::Precedent *closest = nullptr;
  siblings.forEachUse(statement.form->label, [&](const prior::Precedent &use) {
    if (use.tree->origin && use.action != siblings.site.action &&
        prior::gistOf(*use.tree) == prior::gistOf(statement) &&
        (!closest || siblings.attentionTo(use) > siblings.attentionTo(*closest)))
      closest = &use;
  });
  return closest ? closest->tree.get() : nullptr;
}

/// One that the edit mends, if it leaves fewer in all.
std::optional<prior::Breach> findMended(const std::vector<prior::Breach> &before,
                                        const std::vector<prior::Breach> &after) {
  for (const prior::Breach &breach : before)
    if (after.size() < before.size() && llvm::count(after, breach) < llvm::count(before, breach))
      return breach;
  return std::nullopt;
}

/// The n of a new "$$->field = $n" or "$$.field = $n.field".
std::optional<int> positionStoredBy(const TreePtr &statement) {
  if (statement->origin || statement->form->name != "=" ||
      statement->children[0]->kind() != Template::Kind::Field ||
      statement->children[0]->children[0]->kind() != Template::Kind::Result)
    return std::nullopt;
  const Tree &source = prior::wholeOf(*statement->children[1]);
  return source.kind() == Template::Kind::Value ? source.form->position : std::nullopt;
}

} // namespace

std::vector<HabitualEdit> findHabitualEdits(search::HoleSpace &space, const Hole &hole,
                                            const TreePtr &answer, const judge::Cases &reaching) {
  const prior::Siblings &siblings = space.prior.siblings;
  const TreePtr body = space.site.actionWith(answer);
  const std::vector<prior::Breach> before = prior::findBreaches(siblings, *body);
  const bool mayLackStatement =
      answer->kind() == Template::Kind::Block && !siblings.isRepair() && siblings.sparseness < 1;
  if ((before.empty() && !mayLackStatement) || hole.dsl)
    return {};
  const float score = search::scoreOf(space, hole, answer, reaching);
  const unsigned flaws = prior::countFlaws(siblings, *body);
  std::vector<HabitualEdit> found;
  for (const TreePtr &tree : listEdits(space, answer)) {
    const TreePtr whole = space.site.actionWith(tree);
    const std::optional<prior::Breach> mended =
        before.empty() ? std::nullopt : findMended(before, prior::findBreaches(siblings, *whole));
    const TreePtr added = addedStatement(*answer, *tree);
    const Tree *model = mended                      ? mended->model
                        : added && mayLackStatement ? findModelOf(siblings, *added)
                                                    : nullptr;
    if ((!mended && !model) || countParts(*tree, Template::Kind::OpenText) > 0 ||
        countParts(*tree, Template::Kind::Computed) !=
            countParts(*answer, Template::Kind::Computed) ||
        prior::countFlaws(siblings, *whole) > flaws)
      continue;
    if (const float excess = search::scoreOf(space, hole, tree, reaching) - score;
        excess <= (mended ? maxExcess : 0))
      found.push_back({tree, added, model, mended, excess});
  }
  const auto isLikelier = [](auto &a, auto &b) { return a.excess < b.excess; };
  llvm::stable_sort(found, isLikelier);
  found.resize(std::min(found.size(), editsKept));
  const auto meaning = [&](const HabitualEdit &edit) {
    return search::meaningOf(space.model->catalog.sketch, space.site, *edit.tree);
  };
  for (HabitualEdit &edit : found) {
    const auto competes = [&](const HabitualEdit &other) {
      return other.breach == edit.breach && other.excess < edit.excess + search::unlikelyExcess &&
             other.model && meaning(other) != meaning(edit);
    };
    edit.isSure = edit.excess < -search::unlikelyExcess ||
                  (edit.excess < 0 && edit.breach && llvm::none_of(found, competes));
  }
  if (found.empty() || !found[0].isSure)
    return found;
  const HabitualEdit best = found[0];
  for (const HabitualEdit &further : findHabitualEdits(space, hole, best.tree, reaching))
    if (further.isSure)
      found.push_back(
          {further.tree, nullptr, best.model, best.breach, best.excess + further.excess, true});
  llvm::stable_sort(found, isLikelier);
  return found;
}

TreePtr putStoresInOrder(search::HoleSpace &space, const TreePtr &answer) {
  if (answer->kind() != Template::Kind::Block)
    return nullptr;
  Trees statements = answer->children;
  for (auto run = statements.begin(); run != statements.end();) {
    run = std::find_if(run, statements.end(), positionStoredBy);
    const auto end = std::find_if_not(run, statements.end(), positionStoredBy);
    std::stable_sort(std::exchange(run, end), end, [](const TreePtr &a, const TreePtr &b) {
      return positionStoredBy(a) < positionStoredBy(b);
    });
  }
  const TreePtr ordered = makeTree(*answer->form, std::move(statements));
  return ordered->hash != answer->hash &&
                 space.derive(ordered).cost < space.derive(answer).cost + search::unlikelyExcess
             ? ordered
             : nullptr;
}

} // namespace yf::audit
