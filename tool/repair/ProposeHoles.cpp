// The last resort: a constant or a whole expression, to be synthesised afresh.
#include "repair/Proposer.h"

#include "analysis/Expression.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;
constexpr size_t maxArguments = 6;

/// What the present code reads, and the values of the rule that it leaves out.
std::vector<std::string> argumentsFor(const Proposer &proposer, const Syntax *node) {
  std::vector<std::string> arguments;
  const auto add = [&](const std::string &text) {
    if (!llvm::is_contained(arguments, text) && arguments.size() < maxArguments)
      arguments.push_back(text);
  };
  for (const Operand &operand : proposer.view.operands)
    if (operand.carriesValue)
      add(operand.spelling);
  if (node)
    forEachNode(*node, [&](const Syntax &part) {
      if (part.kind == Kind::Variable || (part.kind == Kind::Reference &&
                                          !proposer.view.action->references[part.index].isLocation))
        add(proposer.text(part));
    });
  for (const Part &part : proposer.parts)
    if (node && part.node.isLocal && part.node.range.end < node->range.begin)
      add(part.node.text);
  return arguments;
}

std::string hole(const std::vector<std::string> &arguments, const Type *stated) {
  return (stated ? "<" + stated->spelling + ">(" : "(") + llvm::join(arguments, ", ") + ")";
}

bool isWhole(const Part &part) {
  const Kind parent = part.parent.kind;
  const bool isCondition =
      part.node.expected == boolType() && (parent == Kind::If || parent == Kind::Conditional);
  return !part.isTarget() && part.node.type != voidType() &&
         (parent == Kind::Assignment || isCondition ||
          ((parent == Kind::Call || parent == Kind::Aggregate || parent == Kind::Declaration) &&
           part.node.type->isNumber() && part.node.kind != Kind::Constant));
}

} // namespace

void proposeHoles(Proposer &proposer) {
  const RuleView &view = proposer.view;
  if (!view.action && view.result)
    addAction(proposer, 7,
              std::string("$$ = ") + holeMark + hole(argumentsFor(proposer, nullptr), nullptr) +
                  ";")
        .hasHole = true;
  for (const Part &part : proposer.parts) {
    const Syntax &node = part.node;
    const bool needsType = !node.isConverted;
    if (part.parent.isMacro || (needsType && node.type->spelling.empty()))
      continue;
    const Type *stated = needsType ? node.type : nullptr;
    if (node.kind == Kind::Constant && node.type->isNumber())
      proposer.replace(4, node.range, holeMark + hole({}, stated)).hasHole = true;
    // New arithmetic would drop a call or an assignment, and no example need show that.
    if (isWhole(part) && (!node.type->isNumber() || !hasSideEffects(node)))
      proposer
          .replace(part.parent.kind == Kind::Assignment ? 6 : 6.5, node.range,
                   holeMark + hole(argumentsFor(proposer, &node), stated))
          .hasHole = true;
  }
}

} // namespace yf
