// Swapped arguments, another function or class, and a wrapper call that is missing or stray.
#include "repair/Proposer.h"

#include "analysis/Expression.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;

/// Whether the names begin or end alike, as those of one family do.
bool areKin(std::string_view left, std::string_view right) {
  constexpr size_t shared = 3;
  return left.size() >= shared && right.size() >= shared &&
         (startsWith(left, right.substr(0, shared)) ||
          endsWith(left, right.substr(right.size() - shared)));
}

void swapArguments(Proposer &proposer, const Syntax &node) {
  const std::vector<Syntax> &all = node.children;
  for (size_t i = 0; i < all.size(); ++i)
    for (size_t j = i + 1; j < all.size(); ++j)
      if (all[i].range.end < all[j].range.begin &&
          (proposer.fits(all[i].type, all[j]) || all[i].kind == Kind::Constant ||
           all[j].kind == Kind::Constant))
        proposer
            .add(2.4,
                 {{all[i].range, proposer.text(all[j])}, {all[j].range, proposer.text(all[i])}})
            .slip = "swap " + std::to_string(i) + " " + std::to_string(j);
}

bool accepts(const Proposer &proposer, const Callee &callee, const Syntax &call) {
  const Function *function = callee.function;
  if (!callee.arities.count(call.children.size()))
    return false;
  if (!function || function->parameters.size() != call.children.size() || callee.arities.size() > 1)
    return true;
  for (size_t i = 0; i < call.children.size(); ++i)
    if (call.children[i].kind != Kind::Constant &&
        !proposer.fits(function->parameters[i], call.children[i]))
      return false;
  return true;
}

void changeCallee(Proposer &proposer, const Syntax &call) {
  if (!startsWith(proposer.text(call), call.text))
    return;
  const Range name = {call.range.begin, call.range.begin + call.text.size()};
  for (const Callee &callee : proposer.material.callees) {
    const bool isKin = areKin(callee.name, call.text) || proposer.echoesToken(callee.name);
    const bool isMath = mathFunctionNamed(callee.name);
    // A header declares much that an action must never call.
    if (!accepts(proposer, callee, call) || (callee.isInHeader && !isKin) ||
        (isMath && !callee.isUsed && !(call.type && call.type->isReal())))
      continue;
    const bool isLikely = isMath ? calledMath(call) != nullptr : isKin || callee.isUsed;
    proposer
        .replace((isLikely ? 3 : 3.8) - proposer.echoesToken(callee.name) +
                     proposer.echoesToken(call.text),
                 name, callee.name)
        .mayNotLink = callee.mayNotLink;
  }
}

void changeClasses(Proposer &proposer) {
  const Range range = proposer.view.action->range;
  const std::string_view file = proposer.material.grammar.file->text;
  const auto words = codeWords(file.substr(range.begin, range.size()));
  for (size_t i = 1; i < words.size(); ++i) {
    const size_t begin = words[i].data() - file.data();
    if (words[i - 1] == "new")
      for (const std::string &name : proposer.material.classes)
        proposer.replace(3.2 - proposer.echoesToken(name), {begin, begin + words[i].size()}, name);
  }
}

void wrapInFunctions(Proposer &proposer, const Syntax &node) {
  for (const Callee &callee : proposer.material.callees) {
    const Function *function = callee.function;
    const bool isMath = mathFunctionNamed(callee.name);
    if (!callee.arities.count(1) || (callee.isInHeader && !proposer.echoesToken(callee.name)) ||
        (isMath && !callee.isUsed && !node.type->isReal()))
      continue;
    if (function && function->parameters.size() == 1 &&
        (function->result == voidType() || !proposer.fits(function->result, node) ||
         !proposer.fits(function->parameters[0], node)))
      continue;
    Patch &patch = proposer.replace((callee.isUsed ? 4
                                     : isMath      ? 5.5
                                                   : 4.5) -
                                        1.5 * proposer.echoesToken(callee.name),
                                    node.range, callee.name + "(" + proposer.text(node) + ")");
    patch.slip = "wrap in " + callee.name;
    patch.mayNotLink = callee.mayNotLink;
  }
}

/// Calls of other actions that take one of their rule's values, such as mk(NOT, $2, NIL).
void wrapLikeOthers(Proposer &proposer, const Syntax &node) {
  std::vector<Donor> donors;
  llvm::copy_if(proposer.material.calls, std::back_inserter(donors), [&](const Donor &donor) {
    return donor.node->children.size() > 1 && proposer.fits(donor.node->type, node);
  });
  for (const Donor &donor : nearest(proposer.material, donors, proposer.view, 40))
    for (const Syntax &argument : donor.node->children) {
      const Range before = {donor.node->range.begin, argument.range.begin};
      const Range after = {argument.range.end, donor.node->range.end};
      if (argument.kind == Kind::Constant || !proposer.fits(argument.type, node) ||
          !positionsIn(*donor.view, before).empty() || !positionsIn(*donor.view, after).empty())
        continue;
      for (const std::string &head : proposer.adapt(donor, before))
        for (const std::string &tail : proposer.adapt(donor, after))
          proposer.replace(4.8, node.range, (head + proposer.text(node)).append(tail)).slip =
              head + tail;
    }
}

void unwrap(Proposer &proposer, const Syntax &call) {
  for (const Syntax &argument : call.children)
    if (argument.kind != Kind::Constant && proposer.fits(argument.type, call))
      proposer.replace(call.children.size() == 1 ? 5 : 6.5, call.range, proposer.text(argument));
}

} // namespace

void proposeCalls(Proposer &proposer) {
  for (const Part &part : proposer.parts) {
    const Syntax &node = part.node;
    const bool isValue = part.parent.kind != Kind::Statement && !part.isTarget();
    if (node.kind == Kind::Call || node.kind == Kind::Aggregate || node.kind == Kind::Other)
      swapArguments(proposer, node);
    if (node.kind == Kind::Call)
      changeCallee(proposer, node);
    if (node.kind == Kind::Call && isValue)
      unwrap(proposer, node);
    if (isValue && (node.kind != Kind::Constant || part.parent.kind == Kind::Call) &&
        node.kind != Kind::Parentheses && node.expected != boolType() &&
        part.parent.kind != Kind::Member) {
      wrapInFunctions(proposer, node);
      if (node.kind != Kind::Constant)
        wrapLikeOthers(proposer, node);
    }
  }
  if (proposer.view.action && proposer.material.sketch.isCxx)
    changeClasses(proposer);
}

} // namespace yf
