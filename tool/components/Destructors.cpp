// Templates for the calls that a grammar's %destructor declarations make.
#include "components/Catalog.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Regex.h>

namespace yf::components {
namespace {

/// For "delete $$" or "f($$)", unless the code first does something else with the value.
const Template *addRelease(TemplateStore &store, const std::string &code, const Type *type) {
  using Kind = Template::Kind;
  const llvm::Regex release(R"(^[{[:space:]]*(if *\([^()]*\)[{[:space:]]*)?)"
                            R"((delete *\[ *]|[[:alnum:]_:]+) *\(? *\$\$ *\)? *;)");
  llvm::SmallVector<llvm::StringRef> groups;
  if (!release.match(code, &groups))
    return nullptr;
  const std::string name = groups[2].str();
  Template form = TemplateStore::call(Kind::Call, voidType(), name, {{type}});
  if (name == "delete" || name.back() == ']') {
    form = TemplateStore::prefix(Kind::Other, voidType(), name + " ", {type, Blank::Role::Operand});
    form.name += "_";
  }
  form.frees = form.hasEffects = true;
  for (const Template *known : store.labelled(store.labelFor(form.kind, form.name)))
    if (known->frees && known->blanks.size() == 1 &&
        fitOf(type, known->blanks[0], store.sketch.isCxx) != Fit::None)
      return known;
  return &store.add(std::move(form));
}

} // namespace

std::map<int, const Template *> addDestructors(TemplateStore &store) {
  const Grammar &grammar = store.sketch.grammar;
  std::map<int, const Template *> destructors;
  for (const auto &[rule, types] : llvm::zip(grammar.rules, store.sketch.ruleTypes))
    for (const auto &[symbol, type] : llvm::zip(rule.rhs, types.symbols))
      if (grammar.symbols[symbol].hasDestructor && type && type->isPointer() &&
          !destructors.count(symbol))
        destructors[symbol] = addRelease(store, grammar.symbols[symbol].destructor, type);
  return destructors;
}

} // namespace yf::components
