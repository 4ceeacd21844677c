#include "numbers/InputCosts.h"

#include <algorithm>

namespace yf::numbers {
namespace {

std::set<std::string> fieldsInActions(const Sketch &sketch) {
  std::set<std::string> names;
  for (const analysis::Syntax &action : sketch.actions)
    analysis::forEachNode(action, [&](const analysis::Syntax &node) {
      if (node.kind == analysis::Syntax::Kind::Member)
        names.insert(node.text.substr(node.text.find_first_not_of(".->")));
    });
  return names;
}

} // namespace

std::vector<unsigned> inputCosts(const Sketch &sketch, unsigned hole, const judge::Cases &cases) {
  const std::vector<analysis::HoleInput> &inputs = sketch.holes[hole].inputs;
  std::vector<std::set<Word>> seen(inputs.size());
  for (const judge::Case *subject : cases)
    for (const run::RecordedCall &call : subject->traced.calls)
      for (size_t i = 0; call.hole == hole && i < inputs.size(); ++i)
        if (call.numbers[i] && seen[i].size() < 2)
          seen[i].insert(*call.numbers[i]);
  bool hasPointees = std::any_of(inputs.begin(), inputs.end(),
                                 [](const analysis::HoleInput &input) { return input.isIndirect; });
  std::set<std::string> familiar = hasPointees ? fieldsInActions(sketch) : std::set<std::string>();
  std::vector<unsigned> costs(inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!inputs[i].type->isNumber())
      continue;
    analysis::Parameter::Role role = sketch.holes[hole].parameters[inputs[i].parameter].role;
    costs[i] = role == analysis::Parameter::Role::Result    ? 0
               : role == analysis::Parameter::Role::Ambient ? 2
                                                            : 1;
    // A node has many fields; one that never changes is hardly the one meant.
    if (costs[i] && inputs[i].isIndirect && seen[i].size() < 2)
      costs[i] = familiar.count(inputs[i].field.name) ? 2 : seen[i].count(0) ? 0 : 3;
  }
  return costs;
}

} // namespace yf::numbers
