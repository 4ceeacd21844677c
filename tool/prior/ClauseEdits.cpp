#include "prior/ClauseEdits.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// Of a clause about something that the guarded code reads, and of the operator that would have an
/// error reported less often, or more, as the examples ask.
constexpr float sharedOperandOdds = 8, symptomOdds = 8;
/// Beside the attention that its action gets, each use of a clause counts this much.
constexpr float weightOfUse = 0.02F;

std::vector<TreePath> pathsToIfs(const TreePtr &action) {
  std::vector<TreePath> paths = pathsOfParts(*action);
  llvm::erase_if(paths, [&](auto &path) { return partAt(action, path)->kind() != Kind::If; });
  return paths;
}

TreePtr withClause(components::TemplateStore &store, const TreePtr &action, TreePath path, Op op,
                   const TreePtr &clause) {
  path.push_back(0);
  return withPartAt(action, path, store.apply(op, nullptr, {partAt(action, path), clause}));
}

bool isClause(const Precedent &use) {
  const Kind kind = use.form().kind;
  return (kind == Kind::Call || kind == Kind::Method || kind == Kind::Comparison) && use.parent &&
         (use.parent->form().kind == Kind::Logical ||
          (use.parent->form().kind == Kind::If && use.index == 0));
}

/// Null unless all that the clause reads is one value of that type.
TreePtr about(const Template &value, const Tree &clause, const Template *&read) {
  const Template &form = *clause.form;
  if (form.isValue()) {
    read = read ? read : &form;
    return read->label == form.label && form.type == value.type ? makeTree(value) : nullptr;
  }
  Trees children;
  for (const TreePtr &child : clause.children)
    children.push_back(about(value, *child, read));
  return form.isPortable && form.kind != Kind::Local && !llvm::is_contained(children, nullptr)
             ? makeTree(form, std::move(children))
             : nullptr;
}

/// The clauses that could be said of the values that a condition tests, each with a weight.
std::vector<std::pair<TreePtr, float>> clausesFor(Siblings &siblings, const Tree &choice) {
  std::vector<std::pair<TreePtr, float>> clauses;
  std::vector<const Template *> tested = siblings.site.values;
  llvm::erase_if(tested, [&](const Template *value) {
    return value->kind != Kind::Value || countLabel(*choice.children[0], value->label) == 0;
  });
  for (const Precedent &use : siblings.model.precedents.all) {
    if (!isClause(use))
      continue;
    for (const Template *value : tested) {
      const Template *read = nullptr;
      const TreePtr clause = about(*value, *use.tree, read);
      if (!clause || !read || mentions(*choice.children[0], clause->hash))
        continue;
      const bool sharesOperand = !clause->children[0]->form->isValue() &&
                                 !mentions(*choice.children[0], clause->children[0]->hash) &&
                                 mentions(choice, clause->children[0]->hash);
      const auto known =
          llvm::find_if(clauses, [&](auto &each) { return each.first->hash == clause->hash; });
      (known == clauses.end() ? clauses.emplace_back(clause, 0) : *known).second +=
          (siblings.attentionTo(use) + weightOfUse) * (sharesOperand ? sharedOperandOdds : 1);
    }
  }
  return clauses;
}

} // namespace

Trees findFlagClauses(Siblings &siblings, const Evidence &evidence, const TreePtr &action) {
  components::TemplateStore &store = siblings.model.catalog.store;
  Trees flags, versions;
  for (const Template *form : store.all())
    if (form->kind == Kind::Variable && evidence.tellingVariables.count(form->label) &&
        (form->type->isIntegral() || form->type->isPointer()))
      flags.push_back(makeTree(*form));
  for (const TreePath &path : pathsToIfs(action))
    for (const TreePtr &flag : flags)
      for (const TreePtr &clause : {store.apply(Op::Not, nullptr, {flag}), flag})
        for (const Op op : {Op::And, Op::Or})
          versions.push_back(withClause(store, action, path, op, clause));
  return versions;
}

std::vector<Candidate> findSiblingClauses(Siblings &siblings, Symptom symptom,
                                          const TreePtr &action) {
  components::TemplateStore &store = siblings.model.catalog.store;
  std::vector<Candidate> versions;
  float total = 0;
  const auto add = [&](const TreePtr &version, float weight) {
    versions.push_back({version, -std::log(weight)});
    total += weight;
  };
  for (const TreePath &path : pathsToIfs(action)) {
    const Tree &choice = *partAt(action, path);
    for (const auto &[clause, weight] : clausesFor(siblings, choice))
      for (const Op op : {Op::And, Op::Or}) {
        const bool helps =
            holdsReport(*choice.children[1]) &&
            symptom == (op == Op::And ? Symptom::UnwantedError : Symptom::MissingError);
        const float own = weight * (helps ? symptomOdds : 1);
        add(withClause(store, action, path, op, clause), own);
        if (clause->kind() != Kind::Comparison)
          add(withClause(store, action, path, op, store.apply(Op::Not, nullptr, {clause})), own);
      }
  }
  for (Candidate &version : versions)
    version.cost += std::log(total);
  return versions;
}

} // namespace yf::prior
