#include "analysis/Qualifiers.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

namespace yf::analysis {
namespace {

/// The qualifier with its "::", and the rest.
std::pair<std::string, std::string> splitName(const std::string &name) {
  const size_t start = name.rfind(':') + 1;
  return {name.substr(0, start), name.substr(start)};
}

} // namespace

void qualifyAsActionsDo(Sketch &sketch) {
  std::map<const Type *, std::string> qualifiers;
  for (const Syntax &action : sketch.actions)
    forEachNode(action, [&](const Syntax &node) {
      if (node.kind != Syntax::Kind::Constant || !node.constant || !node.type)
        return;
      const auto written = splitName(sketch.grammar.file->slice(node.range));
      if (llvm::any_of(node.type->enumerators, [&](const Enumerator &each) {
            return splitName(each.name).second == written.second;
          }))
        qualifiers.try_emplace(node.type, written.first);
    });
  const auto qualify = [&](const Type *type, std::string &name) {
    if (const auto found = qualifiers.find(type); found != qualifiers.end())
      name = found->second + splitName(name).second;
  };
  for (Type &type : sketch.types)
    for (Enumerator &enumerator : type.enumerators)
      qualify(&type, enumerator.name);
  for (DeclaredValue &value : sketch.declarations.values)
    if (value.number)
      qualify(value.type, value.name);
}

} // namespace yf::analysis
