// The wrong value: another $n, @n, field or variable, or one of them where a literal stands.
#include "repair/Proposer.h"

#include <llvm/ADT/STLExtras.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;

const std::vector<Field> &fieldsOf(const Type &type) {
  return (type.pointee ? *type.pointee : type).fields;
}

bool suits(const Type *from, const Type *to) {
  return from && to && (from->isNumber() ? to->isNumber() : isAssignable(from, to));
}

const Syntax *nodeAt(const Proposer &proposer, Range range) {
  const auto found =
      llvm::find_if(proposer.parts, [&](const Part &part) { return part.node.range == range; });
  return found == proposer.parts.end() ? nullptr : &found->node;
}

/// $0 and $-1, tagged like a value of this spelling. They are a long shot where no sibling has one.
std::vector<std::string> inheritedLike(const Proposer &proposer, const Reference *reference) {
  const Grammar &grammar = proposer.material.grammar;
  const Rule &host = grammar.rules[proposer.view.hostRule];
  std::string tag = reference ? tagOf(grammar.file->slice(reference->range)) : "";
  const int position = reference ? reference->position.value_or(0) : 0;
  const Symbol &symbol = grammar.symbols[position > 0 ? host.rhs[position - 1] : host.lhs];
  if (tag.empty() && !symbol.typeTag.empty())
    tag = "<" + symbol.typeTag + ">";
  if (tag.empty() && grammar.hasTypes)
    return {};
  std::vector<std::string> found = {"$" + tag + "0", "$" + tag + "-1"};
  if (position < 0)
    found.insert(found.end(), {"$" + tag + std::to_string(position - 1),
                               "$" + tag + std::to_string(position + 1)});
  return found;
}

void changeLocation(Proposer &proposer, const Reference &reference) {
  for (int position = 0; position <= proposer.view.length; ++position)
    proposer.replace(position ? 2 : 5, reference.range, "@" + std::to_string(position));
  proposer.replace(2.2, reference.range, "@$");
}

void changeReference(Proposer &proposer, const Reference &reference) {
  const RuleView &view = proposer.view;
  const Syntax *node = nodeAt(proposer, reference.range);
  const double base = reference.position ? 2 : 4;
  for (const Operand &operand : view.operands)
    if (!node || proposer.fits(operand.type, *node))
      proposer.replace(base + (operand.carriesValue || operand.position <= 0 ? 0 : 3),
                       reference.range, operand.spelling);
  if (!reference.position)
    return;
  if (view.result && (!node || proposer.fits(view.result, *node)))
    proposer.replace(4.5, reference.range, "$$");
  for (const std::string &spelling : inheritedLike(proposer, &reference))
    proposer.replace(*reference.position <= 0 ? 2.2 : 6, reference.range, spelling);

  // A tag lets it name any symbol, and may itself be wrong.
  const std::string own = proposer.material.grammar.file->slice(reference.range), tag = tagOf(own);
  if (tag.empty())
    return;
  for (int position = 1; position <= view.length; ++position)
    if (!view.operandAt(position))
      proposer.replace(2.5, reference.range, "$" + tag + std::to_string(position));
  std::set<std::string> tags;
  for (const Symbol &symbol : proposer.material.grammar.symbols)
    if (!symbol.typeTag.empty() && tags.insert(symbol.typeTag).second)
      proposer.replace(4, reference.range,
                       "$<" + symbol.typeTag + ">" + own.substr(1 + tag.size()));
}

/// The same slip throughout the action, as after a symbol was added or the operands were mixed up.
void renumber(Proposer &proposer) {
  const RuleView &view = proposer.view;
  const auto propose = [&](double cost, const std::function<int(int)> &move) {
    std::vector<Edit> edits;
    for (const Reference &reference : view.action->references) {
      if (reference.isLocation || !reference.position ||
          move(*reference.position) == reference.position)
        continue;
      const Operand *operand = view.operandAt(move(*reference.position));
      if (!operand)
        return;
      edits.push_back({reference.range, operand->spelling});
    }
    if (edits.size() > 1)
      proposer.add(cost, std::move(edits));
  };
  const std::set<int> used = positionsIn(view, view.action->range);
  for (const int from : used) {
    for (const Operand &operand : view.operands) {
      const int to = operand.position;
      if (!used.count(to))
        propose(operand.carriesValue ? 2.8 : 6, [&](int n) { return n == from ? to : n; });
      else if (from < to)
        propose(2.6, [&](int n) { return n == from ? to : n == to ? from : n; });
    }
    for (const int step : {1, -1})
      propose(3.5, [&](int n) { return n >= from ? n + step : n; });
  }
}

void changeMember(Proposer &proposer, const Syntax &node) {
  const Syntax &owner = node.children[0];
  const std::string name = node.text.substr(node.text[0] == '.' ? 1 : 2);
  if (!owner.type || node.range.size() < name.size())
    return;
  for (const Field &field : fieldsOf(*owner.type))
    if (proposer.fits(field.type, node))
      proposer.replace(field.type == node.type ? 3 : 4.5,
                       {node.range.end - name.size(), node.range.end}, field.name);
}

void offerVariables(Proposer &proposer, const Syntax &node, double cost) {
  for (const Part &part : proposer.parts)
    if (part.node.kind == Kind::Variable && proposer.fits(part.node.type, node))
      proposer.replace(cost, node.range, part.node.text);
  std::vector<Donor> others;
  llvm::copy_if(proposer.material.variables, std::back_inserter(others),
                [&](const Donor &donor) { return proposer.fits(donor.node->type, node); });
  for (const Donor &donor : nearest(proposer.material, others, proposer.view, 8))
    proposer.replace(cost + 1.5, node.range, donor.node->text);
}

/// The variables that the action declares, since a slip may have left one unused.
void offerLocals(Proposer &proposer, const Syntax &node, double cost) {
  forEachNode(*proposer.view.body, [&](const Syntax &declaration) {
    if (declaration.kind != Kind::Declaration || declaration.range.end > node.range.begin)
      return;
    const std::string text = proposer.text(declaration);
    const auto words = codeWords(text);
    for (size_t i = 1; i < words.size(); ++i)
      if (words[i] == "=")
        proposer.replace(cost, node.range, std::string(words[i - 1]));
  });
}

/// $0 or $-1 where a literal stands. The check of types drops those with the wrong tag.
void offerInherited(Proposer &proposer, const Syntax &node, const Type *type) {
  constexpr size_t maxTags = 4;
  const Grammar &grammar = proposer.material.grammar;
  for (const Operand &operand : proposer.view.operands)
    if (operand.position <= 0)
      proposer.replace(3, node.range, operand.spelling);
  if (suits(proposer.view.result, type))
    for (const std::string &spelling : inheritedLike(proposer, nullptr))
      proposer.replace(6, node.range, spelling);
  // The symbols before this rule's left side, where it is used, tell what lies below it.
  const int own = grammar.rules[proposer.view.hostRule].lhs;
  std::set<std::string> spellings;
  for (const Rule &rule : grammar.rules)
    for (size_t i = 1; i < rule.rhs.size() && spellings.size() < maxTags; ++i)
      for (size_t depth = 0; rule.rhs[i] == own && depth < std::min<size_t>(i, 2); ++depth)
        if (const std::string &tag = grammar.symbols[rule.rhs[i - 1 - depth]].typeTag; !tag.empty())
          spellings.insert("$<" + tag + (depth ? ">-1" : ">0"));
  for (const std::string &spelling : spellings)
    proposer.replace(6, node.range, spelling);
}

void changeLeaf(Proposer &proposer, const Part &part) {
  const Syntax &node = part.node;
  const bool isLiteral = node.kind == Kind::Constant;
  const Type *type = node.isConverted && node.expected != boolType() ? node.expected : node.type;
  if (node.kind != Kind::Reference && !part.isTarget())
    for (const std::string &value : valuesOfType(proposer, type))
      proposer.replace(isLiteral ? 3 : 4, node.range, value);
  if (isLiteral)
    offerInherited(proposer, node, type);
  if (node.kind != Kind::Member) {
    const double cost = node.kind == Kind::Variable ? 2.5 : 4.5;
    offerVariables(proposer, node, cost);
    offerLocals(proposer, node, cost);
  }
  if (!isLiteral && !part.isTarget() && part.parent.kind != Kind::Member) {
    if (node.type->isPointer())
      proposer.replace(6, node.range, proposer.material.sketch.nullSpelling);
    for (const char *number : {"0", "1", "2"})
      if (node.type->isNumber())
        proposer.replace(6.5, node.range, number);
  }
}

} // namespace

std::vector<std::string> valuesOfType(const Proposer &proposer, const Type *type) {
  std::vector<std::string> found;
  for (const Operand &operand : proposer.view.operands) {
    if (!operand.type || !operand.carriesValue)
      continue;
    if (suits(operand.type, type)) {
      found.push_back(operand.spelling);
      continue;
    }
    for (const Field &field : fieldsOf(*operand.type))
      if (suits(field.type, type))
        found.push_back(operand.spelling + (operand.type->pointee ? "->" : ".") + field.name);
  }
  return found;
}

void proposeValues(Proposer &proposer) {
  if (!proposer.view.action)
    return;
  for (const Reference &reference : proposer.view.action->references)
    reference.isLocation ? changeLocation(proposer, reference)
                         : changeReference(proposer, reference);
  renumber(proposer);
  for (const Part &part : proposer.parts) {
    const Kind kind = part.node.kind;
    if (kind == Kind::Member && !part.node.children.empty())
      changeMember(proposer, part.node);
    if (kind == Kind::Member || kind == Kind::Constant || kind == Kind::Variable ||
        (kind == Kind::Reference && !part.isTarget() && part.parent.kind != Kind::Member))
      changeLeaf(proposer, part);
  }
}

} // namespace yf
