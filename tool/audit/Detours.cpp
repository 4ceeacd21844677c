#include "audit/Detours.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

TreePtr withFirstValue(const TreePtr &answer, const Template &first) {
  TreePtr plain = answer;
  std::set<uint64_t> stored;
  for (unsigned i = 0; i < answer->children.size(); ++i) {
    const Tree &statement = *answer->children[i];
    if (statement.form->name != "=" || statement.children[0]->kind() != Template::Kind::Field ||
        statement.children[0]->children[0]->kind() != Template::Kind::Result)
      break;
    for (TreePath path : pathsOfParts(*statement.children[1])) {
      const Tree &part = *partAt(statement.children[1], path);
      if (part.origin || part.kind() != Template::Kind::Field || stored.count(part.hash) ||
          part.children[0]->kind() != Template::Kind::Result)
        continue;
      path.insert(path.begin(), {i, 1});
      path.push_back(0);
      plain = withPartAt(plain, path, makeTree(first));
    }
    stored.insert(statement.children[0]->hash);
  }
  return plain;
}

} // namespace

TreePtr withoutDetours(search::HoleSpace &space, const TreePtr &answer) {
  const auto first = llvm::find_if(space.site.values, [](const Template *value) {
    return value->kind == Template::Kind::Value && value->position == 1;
  });
  if (first == space.site.values.end() ||
      !space.model->catalog.sketch.inheritsResult(space.site.rule))
    return nullptr;
  const TreePtr plain = withFirstValue(answer, **first);
  return plain == answer ? nullptr : plain;
}

} // namespace yf::audit
