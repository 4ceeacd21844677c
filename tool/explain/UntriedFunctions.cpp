#include "explain/UntriedFunctions.h"

#include "components/Harm.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::explain {
namespace {

std::string listNames(const std::vector<std::string> &names) {
  constexpr size_t maxListed = 6;
  std::string text;
  for (size_t i = 0; i < std::min(names.size(), maxListed); ++i)
    text += (i == 0 ? "" : ", ") + names[i];
  return names.size() > maxListed
             ? text + " and " + std::to_string(names.size() - maxListed) + " more"
             : text;
}

bool isCalled(const components::Catalog &catalog, const std::string &name) {
  const auto flow =
      catalog.mentions.of(components::TemplateStore::leaf(Template::Kind::Call, nullptr, name));
  return flow && flow->produced > 0;
}

/// Those that are harmful, if they could take a value of one of the holes. Those that nothing calls
/// come first, and then those that take the most.
std::vector<std::string> findHarmful(search::CodeSpace &code, const judge::HoleSet &holes,
                                     std::set<std::string> called) {
  const components::Catalog &catalog = code.catalog;
  std::set<std::pair<std::pair<bool, ptrdiff_t>, std::string>> ranked;
  for (const unsigned hole : holes) {
    const components::Site &site = code.spaceOf(hole)->site;
    for (const Template *form : catalog.store.all()) {
      if (form->kind != Template::Kind::Call || !form->family || form->isOffered ||
          form->isSystem || form->isVariant)
        continue;
      const ptrdiff_t taken = llvm::count_if(site.values, [&](const Template *value) {
        return value->kind == Template::Kind::Value && llvm::any_of(form->blanks, [&](auto &blank) {
                 return catalog.fit(*value, blank) != components::Fit::None;
               });
      });
      const bool gives = !code.sketch.holes[hole].isStatement() &&
                         catalog.fit(*form, site.blank) != components::Fit::None;
      if ((taken > 0 || gives || form->blanks.empty()) &&
          called.insert(components::bareName(form->name)).second)
        ranked.insert({{isCalled(catalog, form->name), -taken - gives}, form->name});
    }
  }
  std::vector<std::string> names;
  llvm::append_range(names, llvm::make_second_range(ranked));
  return names;
}

} // namespace

Diagnostics describeUntried(search::CodeSpace &code, const judge::HoleSet &holes) {
  const std::set<std::string> called = components::calledByActions(code.sketch);
  std::vector<std::string> late;
  llvm::copy_if(
      code.sketch.declarations.lateFunctions, std::back_inserter(late),
      [&](const std::string &name) { return called.count(name) == 0 && !startsWith(name, "yy"); });
  // One that other code calls has a purpose already.
  std::stable_partition(late.begin(), late.end(),
                        [&](const std::string &name) { return !isCalled(code.catalog, name); });
  Diagnostics notes;
  if (!late.empty())
    notes.push_back(note({},
                         "not tried, as they are defined only after the rules: " + listNames(late),
                         "Declare one in the prologue if the action needs it."));
  if (const std::vector<std::string> harmful = findHarmful(code, holes, called); !harmful.empty())
    notes.push_back(note({},
                         "not tried, as they may free memory, end the program or reach files, "
                         "processes or the network: " +
                             listNames(harmful),
                         "Name one with --use if the action needs it."));
  if (!code.sketch.avoided.empty())
    notes.push_back(
        note({}, "not tried, as --avoid names them: " + listNames(code.sketch.avoided)));
  return notes;
}

} // namespace yf::explain
