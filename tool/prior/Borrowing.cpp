#include "prior/Borrowing.h"

#include <cmath>

namespace yf::prior {
namespace {

/// In nats, for about one action in twenty. All the grammar's actions share that chance.
constexpr float costOfBorrowing = 3;

TreePtr withOwnValues(const Siblings &siblings, const Precedent &code) {
  if (code.form().isValue())
    return makeTree(*siblings.site.values[siblings.counterpart(code.form(), code.action)]);
  Trees children;
  for (const Precedent *child : code.children)
    children.push_back(withOwnValues(siblings, *child));
  return makeTree(code.form(), std::move(children));
}

/// The whole action, or for an expression what it gives to $$.
const Precedent *codeToBorrow(const Siblings &siblings, const Precedent &action) {
  const components::Site &site = siblings.site;
  if (site.blank.role == Blank::Role::Body)
    return site.body->children.size() == 1 && !action.children.empty() ? &action : nullptr;
  for (const Precedent *statement : action.children)
    if (statement->form().name == "=" &&
        statement->child(0)->form().kind == Template::Kind::Result &&
        siblings.model.catalog.fits(statement->child(1)->form(), site.blank))
      return statement->child(1);
  return nullptr;
}

} // namespace

std::vector<Candidate> findBorrowed(Siblings &siblings) {
  const components::Site &site = siblings.site;
  const ValueSet handed = siblings.readable & site.listed;
  if (siblings.isRepair() || !site.productions.empty() || !handed)
    return {};
  const float cost = costOfBorrowing + std::log(float(siblings.model.roots.size()));
  std::vector<Candidate> borrowed;
  for (const Precedent *action : siblings.model.roots) {
    const Precedent *code =
        action->action == site.action ? nullptr : codeToBorrow(siblings, *action);
    if (const Adaptation *adapted = code ? &siblings.adapt(*code) : nullptr;
        adapted && adapted->isPortable && adapted->unmapped == 0 && !adapted->local &&
        !(handed & ~adapted->reads))
      borrowed.push_back({withOwnValues(siblings, *code), cost});
  }
  return borrowed;
}

} // namespace yf::prior
