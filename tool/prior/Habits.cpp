#include "prior/Habits.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// Of the resemblance, and of actions.
constexpr float shareOfHabit = 0.8F;
constexpr size_t leastWithHabit = 2;

} // namespace

bool lacksUsualBranch(const Siblings &siblings, const Tree &body) {
  if (siblings.site.blank.role != Blank::Role::Body || countParts(body, Template::Kind::If) > 0)
    return false;
  std::map<uint64_t, std::pair<size_t, float>> conditions;
  for (const Precedent *root : siblings.model.roots) {
    const auto branch = llvm::find_if(root->tree->children, [](const TreePtr &statement) {
      return statement->kind() == Template::Kind::If;
    });
    if (root->action == siblings.site.action || branch == root->tree->children.end())
      continue;
    auto &[count, share] = conditions[(*branch)->children[0]->hash];
    ++count;
    share += siblings.attentionTo(*root);
  }
  return llvm::any_of(conditions, [](const auto &entry) {
    return entry.second.first >= leastWithHabit && entry.second.second >= shareOfHabit;
  });
}

bool hasTagOutOfPlace(const Siblings &siblings, const Tree &body) {
  bool has = false;
  forEachPart(body, [&](const Tree &call) {
    if (call.kind() != Template::Kind::Call || call.origin || call.children.empty() ||
        call.children[0]->kind() != Template::Kind::Constant)
      return;
    const Template &tag = *call.children[0]->form;
    PrecedentIndex::List uses = siblings.model.precedents.labelled(tag.label);
    if (tag.symbol)
      llvm::append_range(uses, siblings.model.precedents.reading(*tag.symbol));
    llvm::erase_if(uses, [&](const Precedent *use) {
      return use->action == siblings.site.action || use->index != 0 || !use->parent ||
             use->parent->form().kind != Template::Kind::Call;
    });
    has |= !uses.empty() && llvm::none_of(uses, [&](const Precedent *use) {
      return use->parent->children.size() == call.children.size();
    });
  });
  return has;
}

} // namespace yf::prior
