#include "prior/PrintEdits.h"

#include "components/Formats.h"
#include "prior/Symptoms.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace yf::prior {
namespace {

/// The prior lists fewer by itself, and more have too many orders.
constexpr size_t leastPrinted = 3, mostPrinted = 5;

/// A function that takes a format, and the arguments before that.
struct Printer {
  const Template *form = nullptr;
  Trees leading;
};

size_t positionOfFormat(const Template &form) {
  return llvm::find_if(form.blanks, [](auto &each) { return each.role == Blank::Role::Format; }) -
         form.blanks.begin();
}

const Template *findLibraryFunction(Siblings &siblings, const char *name, size_t format) {
  for (const Template *form :
       siblings.model.catalog.store.labelled(components::labelOf(Template::Kind::Call, name)))
    if (positionOfFormat(*form) == format && format < form->blanks.size() &&
        siblings.isAvailable(*form))
      return form;
  return nullptr;
}

/// That of the closest sibling, or else printf.
Printer findPrinter(Siblings &siblings) {
  Printer best;
  float attention = 0;
  for (const Precedent &use : siblings.model.precedents.all) {
    const size_t position = positionOfFormat(use.form());
    const auto leading = llvm::ArrayRef<TreePtr>(use.tree->children).take_front(position);
    const auto isStream = [](const TreePtr &part) {
      return part->kind() == Template::Kind::Variable &&
             part->form->type->kind != Type::Kind::CString;
    };
    if (!use.isStatement() || position == use.children.size() || reportsError(use.form()) ||
        !llvm::all_of(leading, isStream) || siblings.attentionTo(use) <= attention)
      continue;
    attention = siblings.attentionTo(use);
    best = {&use.form()};
    for (const TreePtr &part : leading)
      best.leading.push_back(makeTree(*part->form));
  }
  return best.form ? best : Printer{findLibraryFunction(siblings, "printf", 0)};
}

TreePtr printOf(components::TemplateStore &store, const Printer &printer, const Trees &values) {
  std::string signature;
  for (const TreePtr &value : values)
    signature += components::classOf(value->form->type);
  Trees arguments = printer.leading;
  arguments.push_back(makeTree(store.openText(components::gappedFormatFor(signature), true)));
  llvm::append_range(arguments, values);
  return makeTree(store.add(components::formattedCall(store.sketch, *printer.form,
                                                      printer.leading.size(), signature)),
                  std::move(arguments));
}

/// None unless all can be printed.
Trees listedValuesOf(const components::Site &site) {
  Trees listed;
  forEachValue(site.listed,
               [&](unsigned index) { listed.push_back(makeTree(*site.values[index])); });
  const auto isPrintable = [](const TreePtr &value) {
    return components::classOf(value->form->type) != 'p';
  };
  return listed.size() <= mostPrinted && llvm::all_of(listed, isPrintable) ? listed : Trees();
}

} // namespace

Trees findPrintEdits(Siblings &siblings, const TreePtr &action) {
  const Trees listed = listedValuesOf(siblings.site);
  const auto prints = [](const TreePtr &statement) {
    return statement->form->variadicCount() >= ptrdiff_t(leastPrinted);
  };
  if (listed.size() < leastPrinted || llvm::any_of(action->children, prints))
    return {};
  const Printer printer = findPrinter(siblings);
  Trees versions;
  std::vector<size_t> order(listed.size());
  std::iota(order.begin(), order.end(), 0);
  for (bool hasOrder = printer.form; hasOrder;
       hasOrder = std::next_permutation(order.begin(), order.end())) {
    Trees values;
    for (const size_t index : order)
      values.push_back(listed[index]);
    for (; values.size() >= std::max(leastPrinted, listed.size() - 1); values.pop_back())
      for (const size_t at : std::set<size_t>{0, action->children.size()})
        versions.push_back(withStatementAt(action, {unsigned(at)},
                                           printOf(siblings.model.catalog.store, printer, values)));
  }
  return versions;
}

Trees findBufferEdits(Siblings &siblings, const TreePtr &action) {
  Printer printer{findLibraryFunction(siblings, "sprintf", 1)};
  for (const Template *value : siblings.site.values)
    if (value->kind == Template::Kind::Result && value->type->kind == Type::Kind::CString &&
        !value->isPlace)
      printer.leading = {makeTree(*value)};
  if (!printer.form || printer.leading.empty() || countParts(*action, Template::Kind::Result) > 0)
    return {};
  const Trees listed = listedValuesOf(siblings.site);
  Trees versions;
  for (ValueSet chosen = 1; chosen < 1U << listed.size(); ++chosen) {
    Trees values;
    forEachValue(chosen, [&](unsigned index) { values.push_back(listed[index]); });
    for (unsigned at = 0; at <= action->children.size(); ++at)
      versions.push_back(
          withStatementAt(action, {at}, printOf(siblings.model.catalog.store, printer, values)));
  }
  return versions;
}

} // namespace yf::prior
