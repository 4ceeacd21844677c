#include "rewrite/Layout.h"

#include "code/PrintTree.h"
#include "grammar/Code.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::rewrite {
namespace {

constexpr size_t maxNeighbours = 8;
constexpr size_t maxPlainColumn = 48, maxPlainWidth = 100;

size_t distanceBetween(size_t a, size_t b) { return std::max(a, b) - std::min(a, b); }

/// 0 if a statement hole leaves it open.
size_t lengthOf(const analysis::Syntax &action) {
  using Kind = analysis::Syntax::Kind;
  size_t count = 0;
  bool isOpen = false;
  analysis::forEachNode(action, [&](const analysis::Syntax &node) {
    count += node.kind == Kind::Statement || node.kind == Kind::Declaration ||
             node.kind == Kind::If || node.kind == Kind::Loop || node.kind == Kind::Switch;
    isOpen |= node.kind == Kind::Hole && node.type == voidType();
  });
  return isOpen ? 0 : std::max(count, action.children.size());
}

/// Each with its semicolon. One piece of code may hold several, as a DSL's production can.
Statements oneByOne(const Statements &statements) {
  Statements all;
  for (const std::string &code : statements) {
    const std::vector<CodeToken> tokens = scanBracedCode(code, 0).tokens;
    size_t begin = 0;
    int depth = 0;
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
      const std::string_view token = tokens[i].text, next = tokens[i + 1].text;
      depth += int(token == "(" || token == "{") - int(token == ")" || token == "}");
      if (depth == 0 && token == ";" && next != "else" && next != "while") {
        all.push_back(code.substr(begin, tokens[i].range.end - begin));
        begin = tokens[i + 1].range.begin;
      }
    }
    all.push_back(code.substr(begin));
    all.back() += needsSemicolon(all.back()) ? ";" : "";
  }
  return all;
}

bool isAlternative(const Grammar &grammar, const Rule &rule) {
  return grammar.symbols[rule.lhs].name.find_first_of("$@") != 0;
}

} // namespace

Layout::Layout(const Sketch &sketch) : grammar(sketch.grammar), lines(grammar.file->text) {
  for (const Rule &rule : grammar.rules) {
    if (!isAlternative(grammar, rule))
      continue;
    const size_t first = lines.start(rule.range.begin), last = lines.start(rule.range.end);
    ++alternativesOnLine[first];
    alternativesOnLine[last] += first != last;
  }
  std::vector<bool> isAdded(grammar.actions.size());
  for (const HoleUse &use : grammar.holes)
    isAdded[use.action] = use.isOptional;
  for (size_t i = 0; i < grammar.actions.size(); ++i) {
    const Action &action = grammar.actions[i];
    const std::vector<analysis::Syntax> &code = sketch.actions[i].children;
    if (isAdded[i] || action.rule != action.hostRule || code.empty() ||
        isCrowded(action.range.begin))
      continue;
    Model model{action.range, grammar.rules[action.rule].lhs, lengthOf(sketch.actions[i]),
                code[0].range.begin};
    for (const analysis::Syntax &statement : code)
      if (!model.indented && lines.isFirst(statement.range.begin))
        model.indented = statement.range.begin;
    if (model.indented || action.range.end <= lines.end(action.range.begin))
      models.push_back(model);
  }
}

bool Layout::isCrowded(size_t offset) const {
  const auto line = alternativesOnLine.find(lines.start(offset));
  return line != alternativesOnLine.end() && line->second > 1;
}

Layout::Models Layout::modelsFor(int rule, size_t length) const {
  const Rule &own = grammar.rules[rule];
  Models all;
  for (const Model &model : models)
    all.push_back(&model);
  llvm::stable_sort(all, [&](const Model *a, const Model *b) {
    return std::pair(a->lhs != own.lhs, distanceBetween(a->range.begin, own.range.end)) <
           std::pair(b->lhs != own.lhs, distanceBetween(b->range.begin, own.range.end));
  });

  // An action of one statement says little about those of several.
  const auto unlikeness = [&](const Model *model) {
    return std::tuple(model->length == 0, (model->length > 1) != (length > 1),
                      distanceBetween(model->length, length));
  };
  Models peers = all;
  llvm::stable_sort(peers, [&](auto *a, auto *b) { return unlikeness(a) < unlikeness(b); });
  size_t count = 0, spread = 0;
  for (; count < peers.size() && unlikeness(peers[count]) == unlikeness(peers[0]); ++count)
    spread += peers[count]->indented.has_value();
  const bool isSpread = 2 * spread == count ? count > 0 && peers[0]->indented : 2 * spread > count;

  llvm::erase_if(all, [&](const Model *model) { return model->indented.has_value() != isSpread; });
  if (!all.empty() && all[0]->lhs == own.lhs)
    llvm::erase_if(all, [&](const Model *model) { return model->lhs != own.lhs; });
  all.resize(std::min(all.size(), maxNeighbours));
  return all;
}

Layout::Models Layout::alignedWith(const Model &model, const Models &nearby) const {
  const auto placeOf = [&](const Model &each) {
    return std::pair(lines.isFirst(each.range.begin), lines.column(each.range.begin));
  };
  Models aligned = nearby;
  llvm::erase_if(aligned, [&](const Model *other) { return placeOf(*other) != placeOf(model); });
  return aligned;
}

const Layout::Model *Layout::commonest(const Models &nearby) const {
  const auto best = std::max_element(nearby.begin(), nearby.end(), [&](auto *a, auto *b) {
    return alignedWith(*a, nearby).size() < alignedWith(*b, nearby).size();
  });
  return best == nearby.end() ? nullptr : *best;
}

size_t Layout::plainColumn(int rule) const {
  size_t column = 0;
  for (const Rule &other : grammar.rules) {
    if (other.lhs != grammar.rules[rule].lhs || isCrowded(other.range.end))
      continue;
    const size_t end = other.action ? grammar.actions[*other.action].range.begin : other.range.end;
    if (const size_t width = widthOf(trimEnd(lines.before(end))); width < maxPlainColumn)
      column = std::max(column, width + 1);
  }
  return column;
}

std::string Layout::gapAfter(int rule, size_t column, const Models &nearby) const {
  const auto isTight = [&](const Model *each) { return lines.gapBefore(each->range.begin) == " "; };
  const Model *model = commonest(nearby);
  const Models aligned = model ? alignedWith(*model, nearby) : Models();
  if (size_t(llvm::count_if(nearby, isTight)) > aligned.size())
    return " ";
  // One action that just follows the symbols of another rule marks no column.
  if (!model || (aligned.size() == 1 && isTight(model) && model->lhs != grammar.rules[rule].lhs))
    return padding(column, plainColumn(rule), false);
  return padding(column, lines.column(model->range.begin), llvm::any_of(aligned, [&](auto *each) {
                   return llvm::is_contained(lines.gapBefore(each->range.begin), '\t');
                 }));
}

std::string Layout::block(const Statements &statements, size_t column, const Model *model,
                          const std::string &newline) const {
  if (statements.empty())
    return "{}";
  const std::string opening = model ? lines.gapBefore(model->first) : " ";
  const std::string closing = model ? lines.gapBefore(model->range.end - 1) : " ";
  if (!model || !model->indented) {
    std::string line = "{" + opening + llvm::join(statements, " ") + closing + "}";
    if (column + line.size() <= maxPlainWidth ||
        llvm::any_of(models, [](const Model &each) { return each.length > 1; }))
      return line;
    const std::string indentation = padding(0, column + 1 + opening.size(), false);
    return "{" + opening + llvm::join(statements, newline + indentation) + closing + "}";
  }
  // What stands under the model's brace, or to its right, moves with the brace.
  const size_t brace = lines.column(model->range.begin);
  const auto breakLike = [&](size_t offset) {
    const std::string indentation = lines.before(offset);
    const size_t width = widthOf(indentation);
    return newline +
           (width < brace || column == brace
                ? indentation
                : padding(0, width - brace + column, llvm::is_contained(indentation, '\t')));
  };
  const size_t close = model->range.end - 1;
  return "{" + (lines.isFirst(model->first) ? breakLike(model->first) : opening) +
         llvm::join(statements, breakLike(*model->indented)) +
         (lines.isFirst(close) ? breakLike(close) : closing) + "}";
}

Edit Layout::addAction(int rule, size_t end, size_t resume, const Statements &statements) const {
  const Statements code = oneByOne(statements);
  const std::string newline = lines.newline(resume), rest = lines.after(resume);
  // The comment of an empty alternative stands for its symbols.
  const size_t commentEnd = grammar.rules[rule].rhs.empty() && startsWith(trim(rest), "/*")
                                ? rest.find("*/", rest.find("/*") + 2)
                                : std::string::npos;
  size_t kept = commentEnd == std::string::npos ? 0 : commentEnd + 2;
  const auto insertion = [&](std::string action) {
    return Edit{{resume + kept, resume + kept}, std::move(action)};
  };
  if (isCrowded(end))
    return insertion(code.empty() ? " {}" : " { " + llvm::join(code, " ") + " }");

  const Models nearby = modelsFor(rule, code.size());
  const Model *model = commonest(nearby);
  if (model && lines.isFirst(model->range.begin)) {
    kept = lines.isLast(resume + kept) ? rest.size() : kept;
    const std::string indentation = lines.before(model->range.begin);
    return insertion(newline + indentation + block(code, widthOf(indentation), model, newline));
  }
  const auto columnAfter = [&](const std::string &more) {
    return widthOf(lines.before(end) + rest.substr(0, kept) + more);
  };
  std::string gap = gapAfter(rule, columnAfter(""), nearby);
  gap = gap.empty() ? " " : gap;
  // Blanks that end the line already are a part of the gap.
  if (const std::string blanks = rest.substr(kept);
      trim(blanks).empty() && columnAfter(blanks) <= columnAfter(gap)) {
    gap = padding(columnAfter(blanks), columnAfter(gap), llvm::is_contained(gap, '\t'));
    kept = rest.size();
  }
  return insertion(gap + block(code, columnAfter(gap), model, newline));
}

std::optional<Edit> Layout::spreadAction(const Action &action, const Statements &statements) const {
  const Statements code = oneByOne(statements);
  const Model *model = commonest(modelsFor(action.hostRule, code.size()));
  Range range = action.range;
  if (code.size() < 2 || !model || !model->indented || isCrowded(range.begin))
    return std::nullopt;
  const std::string newline = lines.newline(range.begin);
  if (!lines.isFirst(model->range.begin) || lines.isFirst(range.begin))
    return Edit{range, block(code, lines.column(range.begin), model, newline)};
  range.begin -= lines.gapBefore(range.begin).size();
  const std::string indentation = lines.before(model->range.begin);
  return Edit{range, newline + indentation + block(code, widthOf(indentation), model, newline)};
}

} // namespace yf::rewrite
