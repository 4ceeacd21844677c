// What a grammar offers to mend an action with: the calls, constants and guards of its own code.
#pragma once

#include "repair/Declared.h"
#include "repair/RuleView.h"

namespace yf {

/// A piece of some rule's action.
struct Donor {
  const RuleView *view = nullptr;
  const Syntax *node = nullptr;
};

struct Callee {
  std::string name;
  std::set<size_t> arities;
  const Function *function = nullptr;
  bool isUsed = false; ///< By an action or by --use.
  bool isInHeader = false;
  bool mayNotLink = false;
};

/// Points into the sketch, and into itself.
struct Material {
  /// `sources` are files of the project that may define what the grammar declares.
  Material(const Sketch &sketch, const std::vector<std::string> &sources);
  Material(const Material &) = delete;
  Material &operator=(const Material &) = delete;

  std::string text(const Syntax &node) const { return grammar.file->slice(node.range); }

  const Sketch &sketch;
  const Grammar &grammar;
  std::vector<RuleView> rules;
  std::vector<Callee> callees;
  std::vector<std::string> constantMacros;
  std::vector<std::string> parseParameters;
  std::set<std::string> classes; ///< What the actions make with "new".
  /// Each without repeats of the same text, in the order of the rules.
  std::vector<Donor> strings, variables, calls, statements, guards, bodies;
};

bool isStringLiteral(std::string_view text);
/// Whether the code reports an error or leaves the action.
bool rejects(const Material &material, const Syntax &node);

/// The donors nearest to a rule: its sibling alternatives first, then by distance in the text.
std::vector<Donor> nearest(const Material &material, std::vector<Donor> donors,
                           const RuleView &view, size_t count);

} // namespace yf
