#include "search/UnreadValues.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::search {
namespace {

struct Reads {
  void visit(const Tree &part) {
    if (part.kind() == Template::Kind::Field && part.children[0]->kind() == Template::Kind::Value)
      return void(opened.insert(part.children[0]->form->label));
    values.insert(part.form->label);
    hasOpenNumber |= part.kind() == Template::Kind::Computed;
    setsResult |= part.form->name == "=" && part.kind() == Template::Kind::Assignment &&
                  part.children[0]->kind() == Template::Kind::Result;
    // To free an object, to blank a field of it, or to ask whether there is one, makes no use of
    // it.
    if (part.form->name == "=" && part.children.size() == 2 &&
        part.children[1]->kind() == Template::Kind::Null)
      return;
    for (size_t i = 0; i < part.children.size() && !part.form->frees; ++i)
      if (part.kind() == Template::Kind::Block || part.children[i]->form->type->isNumber() ||
          (part.form->blanks[i].role != Blank::Role::Condition &&
           part.kind() != Template::Kind::Comparison))
        visit(*part.children[i]);
  }

  std::set<uint64_t> values, opened; ///< The latter are those of which a field is read.
  bool hasOpenNumber = false, setsResult = false;
};

} // namespace

float countUnread(const prior::Siblings &siblings, const Tree &code) {
  const Sketch &sketch = siblings.model.catalog.sketch;
  const components::Site &site = siblings.site;
  constexpr float shareOfNumberToken = 0.5F, shareOfOpenedNode = 0.25F;
  Reads reads;
  reads.visit(code);
  const bool passesFirstOn =
      code.kind() == Template::Kind::Block && !reads.setsResult && sketch.inheritsResult(site.rule);
  float count = 0;
  for (size_t i = 0; i < site.values.size(); ++i) {
    const Template &value = *site.values[i];
    if (!((site.wanted & ~siblings.readEarlier) >> i & 1) || value.kind != Template::Kind::Value ||
        reads.values.count(value.label) || (passesFirstOn && value.position == 1) ||
        (reads.hasOpenNumber && value.type->isNumber()))
      continue;
    const bool isToken = value.symbol && sketch.grammar.symbols[*value.symbol].isTerminal;
    // What a constructor has built is mostly handed on whole.
    if (reads.opened.count(value.label))
      count +=
          !isToken && siblings.model.catalog.nodeTypes.count(value.type) ? shareOfOpenedNode : 0;
    else
      count += isToken && value.type->isNumber() && !site.isListWritten ? shareOfNumberToken : 1;
  }
  return count;
}

bool readsResultHolder(const components::Catalog &catalog, const Tree &code) {
  const auto isHolder = [&](const Tree &part) {
    const Template &form = *part.form;
    return form.kind == Template::Kind::Variable && !form.type->isNumber() &&
           llvm::any_of(catalog.sketch.ruleTypes,
                        [&](auto &types) { return types.result == form.type; }) &&
           llvm::none_of(catalog.actions,
                         [&](auto &action) { return countLabel(*action, form.label); });
  };
  bool reads = isHolder(code);
  forEachPart(code, [&](const Tree &part) {
    for (size_t i = 0; i < part.form->blanks.size() && i < part.children.size(); ++i)
      reads |= part.form->blanks[i].readsValue() && isHolder(*part.children[i]);
  });
  return reads;
}

float costOfUnreadIn(const Sketch &sketch) {
  // About one more call, so that code which builds on a value comes before code that drops it.
  constexpr float costInNewGrammar = 4;
  const size_t open = sketch.grammar.holes.size();
  return open < 2 ? 0
                  : costInNewGrammar *
                        std::min(1.0F, float(open) / float(sketch.grammar.actions.size()));
}

} // namespace yf::search
