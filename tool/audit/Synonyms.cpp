#include "audit/Synonyms.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::audit {
namespace {

/// Another name must have so much more of its words in common with the rule or the call.
constexpr float clearlyBetterShare = 0.4F;

} // namespace

TreePtr withBestNames(search::HoleSpace &space, const TreePtr &answer) {
  const prior::Siblings &siblings = space.prior.siblings;
  prior::Glossary &glossary = space.model->glossary;
  TreePtr renamed = answer;
  for (const TreePath &path : pathsOfParts(*answer)) {
    const Tree &part = *partAt(answer, path);
    if (part.kind() != Template::Kind::Constant || part.origin || !part.form->value ||
        path.empty() || part.form->symbol || !space.site.productions.empty())
      continue;
    const Template &parent = *partAt(answer, {path.begin(), path.end() - 1})->form;
    prior::WordList context = siblings.words.tokens;
    llvm::append_range(context, glossary.wordsOf(parent));
    const auto shareOf = [&](const Template &form) {
      return glossary.coverage(glossary.wordsOf(form), context);
    };
    float best = shareOf(*part.form) + clearlyBetterShare;
    for (const Template *form : space.model->catalog.store.all())
      if (form->kind == Template::Kind::Constant && form->isOffered && !form->symbol &&
          form->value == part.form->value && form->type == part.form->type &&
          shareOf(*form) > best) {
        best = shareOf(*form);
        renamed = withPartAt(renamed, path, makeTree(*form));
      }
  }
  return renamed == answer ? nullptr : renamed;
}

} // namespace yf::audit
