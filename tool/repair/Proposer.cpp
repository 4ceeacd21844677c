#include "repair/Proposer.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf {
namespace {

using Kind = Syntax::Kind;

bool isExpression(const Syntax &node) {
  return node.kind > Kind::Jump && node.type && node.range.size() > 0;
}

/// How an action would name the token: LE or '+'.
std::string tokenCode(const Symbol &symbol) {
  return symbol.isCharacter ? symbol.name : symbol.identifier;
}

/// The donor's positions moved onto the rule's values, in the ways that a copy would need.
std::vector<std::map<int, int>> mappings(const std::set<int> &from, const RuleView &view) {
  std::vector<int> values;
  for (const Operand &operand : view.operands)
    if (operand.carriesValue)
      values.push_back(operand.position);
  std::vector<std::map<int, int>> found;
  if (llvm::all_of(from, [&](int position) { return llvm::is_contained(values, position); }))
    found.emplace_back();
  if (from.size() == 1)
    for (const int position : values)
      found.push_back({{*from.begin(), position}});
  for (int turn = 0; turn < 2 && from.size() > 1 && from.size() == values.size(); ++turn) {
    std::map<int, int> &mapping = found.emplace_back();
    for (const int position : from)
      mapping.emplace(position, values[mapping.size()]);
    std::reverse(values.begin(), values.end());
  }
  return found;
}

} // namespace

std::optional<std::string> patched(const std::string &text, Range range, std::vector<Edit> edits) {
  llvm::sort(edits, [](const Edit &a, const Edit &b) { return a.range.begin < b.range.begin; });
  size_t position = range.begin;
  for (Edit &edit : edits) {
    if (edit.range.begin < position || edit.range.end < edit.range.begin ||
        edit.range.end > range.end)
      return std::nullopt;
    position = edit.range.end;
    edit.range = {edit.range.begin - range.begin, edit.range.end - range.begin};
  }
  return applyEdits(text, std::move(edits));
}

bool Part::isTarget() const {
  if (parent.kind == Kind::Unary)
    return parent.text == "++" || parent.text == "--" || parent.text == "&";
  return parent.kind == Kind::Assignment && &node == parent.children.data();
}

bool Part::isOperand() const {
  return parent.kind == Kind::Unary || parent.kind == Kind::Binary || parent.kind == Kind::Cast ||
         parent.kind == Kind::Member || node.isBareInMacro;
}

Proposer::Proposer(const Material &material, const RuleView &view, const std::vector<Clue> &clues)
    : material(material), view(view), clues(clues) {
  if (!view.body)
    return;
  forEachNode(*view.body, [&](const Syntax &parent) {
    if (parent.kind == Kind::Block)
      blocks.push_back(&parent);
    for (const Syntax &child : parent.children)
      if (isExpression(child))
        parts.push_back({child, parent});
  });
}

Patch &Proposer::add(double cost, std::vector<Edit> edits) {
  std::string slip;
  for (const Edit &edit : edits)
    slip += material.grammar.file->slice(edit.range) + " => " + std::string(trim(edit.text)) + "\n";
  return patches.emplace_back(Patch{view.rule, std::move(edits), cost, slip});
}

Patch &Proposer::replace(double cost, Range range, std::string text) {
  return add(cost, {{range, std::move(text)}});
}

Patch &Proposer::insert(double cost, const Syntax &block, size_t index,
                        const std::string &statement) {
  if (block.children.empty())
    return replace(cost, {block.range.begin + 1, block.range.begin + 1},
                   " " + statement + (block.range.size() == 2 ? " " : ""));
  const Range neighbour = block.children[std::min(index, block.children.size() - 1)].range;
  const std::string &file = material.grammar.file->text;
  const size_t before = file.find_last_not_of(" \t", neighbour.begin - 1);
  std::string separator = " ";
  if (file[before] == '\n') {
    const size_t lineEnd = before - (file[before - 1] == '\r');
    separator = file.substr(lineEnd, neighbour.begin - lineEnd);
  }
  if (index < block.children.size())
    return replace(cost, {neighbour.begin, neighbour.begin}, statement + separator);
  return replace(cost, {neighbour.end, neighbour.end}, separator + statement);
}

bool Proposer::fits(const Type *type, const Syntax &node) const {
  if (!type || !node.type || type == node.type || (type->isNumber() && node.type->isNumber()))
    return true;
  return isAssignable(type,
                      node.isConverted && node.expected != boolType() ? node.expected : node.type);
}

bool Proposer::echoesToken(std::string_view spelling) const {
  const llvm::StringRef bare = llvm::StringRef(spelling).trim("'\"");
  return !bare.empty() && llvm::any_of(view.tokens, [&](int number) {
    const Symbol &symbol = material.grammar.symbols[number];
    const llvm::StringRef name = symbol.identifier;
    return bare.equals_insensitive(symbol.literal) || bare.equals_insensitive(name) ||
           (name.size() > 1 && bare.size() > 1 &&
            (endsWith(bare.lower(), name.lower()) || endsWith(name.lower(), bare.lower())));
  });
}

std::vector<std::string> Proposer::adapt(const Donor &donor, Range code) const {
  const Grammar &grammar = material.grammar;
  std::vector<std::string> found;
  const bool isOneLine = !view.body || text(*view.body).find('\n') == std::string::npos;
  const auto keep = [&](const std::string &text) {
    const bool joins = isOneLine && text.find('\n') != std::string::npos;
    const std::string laidOut = joins ? singleSpaced(text) : text;
    if (!llvm::is_contained(found, laidOut))
      found.push_back(laidOut);
  };
  for (const auto &mapping : mappings(positionsIn(*donor.view, code), view)) {
    const auto text = transplant(grammar, *donor.view, code, view, mapping);
    if (!text)
      continue;
    // Where the donor names a token of its own, this rule would name one of its own.
    for (const std::string_view word : codeWords(*text)) {
      const auto isWord = [&](int token) { return tokenCode(grammar.symbols[token]) == word; };
      if (llvm::any_of(donor.view->tokens, isWord) && llvm::none_of(view.tokens, isWord))
        for (const int token : view.tokens)
          if (const std::string own = tokenCode(grammar.symbols[token]); !own.empty())
            keep(std::string(*text).replace(word.data() - text->data(), word.size(), own));
    }
    keep(*text);
  }
  return found;
}

} // namespace yf
