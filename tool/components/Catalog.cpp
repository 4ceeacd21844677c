#include "components/Catalog.h"

#include "components/Harm.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

void addTags(TemplateStore &store, const Trees &actions, const Mentions &mentions) {
  std::set<char> known;
  for (const TreePtr &action : actions)
    forEachPart(*action, [&](const Tree &part) {
      if (part.form->value && startsWith(part.form->name, "'"))
        known.insert(char(*part.form->value));
    });
  for (const char tag : mentions.tagsBeside(known)) {
    Template form = TemplateStore::character(tag);
    form.isOffered = true;
    store.add(std::move(form));
  }
}

} // namespace

std::set<std::string> calledByActions(const Sketch &sketch) {
  std::set<std::string> names;
  analysis::forEachNode(sketch.actions, [&](const analysis::Syntax &node) {
    if (node.kind == analysis::Syntax::Kind::Call)
      names.insert(bareName(node.text.substr(node.text.find_last_of(".>") + 1)));
  });
  return names;
}

Catalog::Catalog(const Sketch &sketch)
    : sketch(sketch), store(sketch), valueless(findValuelessTokens(sketch)) {
  for (const auto &function : sketch.declarations.functions)
    if (function.result->isPointer() && function.formals.size() > 1)
      nodeTypes.insert(function.result);
  if (llvm::any_of(sketch.declarations.functions, [](auto &each) { return !each.isSystem; })) {
    CallGraph calls;
    forEachProjectSource(sketch, [&](const SourceOutline &source) {
      calls.read(source);
      mentions.read(source);
    });
    harmful = calls.findHarmful(calledByActions(sketch));
  }
  addDeclared(store, harmful);
  actions = readActions(store);
  addTags(store, actions, mentions);
  destructors = addDestructors(store);
  addLanguage(store, actions);
  addCallVariants(store, actions);
  for (const Template *form : store.all())
    if (form->isPortable && !form->isValue() && form->kind != Template::Kind::Local &&
        (form->kind != Template::Kind::Null || form->isOffered))
      general.push_back(form);
}

const std::vector<std::pair<const Template *, Fit>> &Catalog::fitting(const Blank &blank) {
  const auto [entry, isNew] = fittingByBlank.try_emplace(
      {blank.type, blank.role, blank.role == Blank::Role::Format ? blank.name : ""});
  if (isNew)
    for (const Template *form : general)
      if (const Fit how = fit(*form, blank); how != Fit::None)
        entry->second.emplace_back(form, how);
  return entry->second;
}

uint64_t labelOfUse(unsigned use) { return mixHash(hashText("??"), use); }

} // namespace yf::components
