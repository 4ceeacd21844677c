#include "rewrite/Patch.h"

#include "code/PrintTree.h"
#include "rewrite/Context.h"
#include "rewrite/Layout.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::rewrite {
namespace {

/// The pairs of indices of a longest common subsequence of statements, and then both sizes.
std::vector<std::pair<size_t, size_t>> matchStatements(const Trees &before, const Trees &after) {
  const size_t width = after.size() + 1;
  std::vector<unsigned> lengths((before.size() + 1) * width);
  for (size_t i = before.size(); i-- > 0;)
    for (size_t j = after.size(); j-- > 0;)
      lengths[i * width + j] =
          before[i]->hash == after[j]->hash
              ? lengths[(i + 1) * width + j + 1] + 1
              : std::max(lengths[(i + 1) * width + j], lengths[i * width + j + 1]);
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t i = 0, j = 0; i < before.size() && j < after.size();)
    if (before[i]->hash == after[j]->hash)
      pairs.emplace_back(i++, j++);
    else
      ++(lengths[(i + 1) * width + j] >= lengths[i * width + j + 1] ? i : j);
  pairs.emplace_back(before.size(), after.size());
  return pairs;
}

/// Such a statement is written as two.
bool storesBySprintf(const Tree &statement) {
  return llvm::any_of(statement.children, [](const TreePtr &source) {
    return source->kind() == Template::Kind::Join &&
           source->form->joiner == Template::Joiner::Sprintf;
  });
}

class Patcher {
public:
  using Kind = Template::Kind;

  Patcher(const Sketch &sketch, const Hole &hole, const Term &term)
      : sketch(sketch), text(sketch.grammar.file->text), lines(text),
        style(styleFor(sketch, hole, {})), printer(style, printNumbers(term, style)) {
    style.source = sketch.grammar.file.get();
  }

  void addAction(int rule, const Tree &block) {
    Statements statements;
    for (const TreePtr &statement : block.children)
      statements.push_back(printer.statement(*statement));
    const size_t end = sketch.grammar.rules[rule].range.end;
    edits.push_back(Layout(sketch).addAction(rule, end, end, statements));
  }

  void removeAction(const Tree &block) {
    const Range range = block.origin->range;
    edits.push_back({{text.find_last_not_of(" \t\r\n", range.begin - 1) + 1, range.end}, ""});
  }

  void patchBlock(const Tree &before, const Tree &after) {
    const bool needsBraces =
        !before.origin->hasBraces &&
        (after.children.size() != 1 || storesBySprintf(*after.children[0]) ||
         (after.children[0]->kind() == Kind::If && before.children[0]->kind() != Kind::If));
    if (needsBraces) {
      edits.push_back(
          {before.origin->range, printer.statement(*makeTree(*after.form, after.children))});
      return;
    }
    size_t i = 0, j = 0;
    for (const auto &[nextBefore, nextAfter] : matchStatements(before.children, after.children)) {
      for (; i < nextBefore || j < nextAfter;) {
        const bool isPair = i < nextBefore && j < nextAfter &&
                            (nextBefore - i == nextAfter - j ||
                             before.children[i]->form->label == after.children[j]->form->label);
        if (isPair)
          patchStatement(*before.children[i++], *after.children[j++]);
        else if (nextBefore - i > nextAfter - j)
          removeStatement(*before.children[i++]);
        else
          addStatement(before, i, *after.children[j++]);
      }
      ++i, ++j;
    }
  }

  std::vector<Edit> edits;

private:
  void insert(size_t offset, std::string code) {
    edits.push_back({{offset, offset}, std::move(code)});
  }

  /// What goes between the block's statements.
  std::string separatorIn(const Tree &block, size_t near) const {
    std::vector<size_t> begins;
    for (const TreePtr &statement : block.children)
      begins.push_back(statement->origin->whole.begin);
    return lines.separator(begins[near], begins);
  }

  void addStatement(const Tree &block, size_t index, const Tree &statement) {
    const std::string code = printer.statement(statement);
    if (block.children.empty())
      return insert(block.origin->range.begin + 1,
                    " " + code + (isBlank(text[block.origin->range.begin + 1]) ? "" : " "));
    if (index == 0)
      return insert(block.children[0]->origin->whole.begin, code + separatorIn(block, 0));
    const size_t end = block.children[index - 1]->origin->whole.end;
    const std::string separator = separatorIn(block, index - 1);
    insert(separator != " " && lines.isLast(end) ? lines.end(end) : end, separator + code);
  }

  void removeStatement(const Tree &statement) {
    Range range = statement.origin->whole;
    const size_t next = text.find_first_not_of(" \t", range.end);
    if (lines.isFirst(range.begin) && next >= lines.end(range.end))
      range = {lines.start(range.begin), text.find('\n', range.end) + 1};
    else
      range.end = next;
    edits.push_back({range, ""});
  }

  void patchStatement(const Tree &before, const Tree &after) {
    if (before.kind() == Kind::If && after.kind() == Kind::If &&
        after.children.size() > before.children.size()) {
      patchChildren(before, after);
      insert(before.origin->whole.end,
             " else " + printer.inBlank(*after.form, 2, *after.children[2]));
    } else if (!patchInPlace(before, after)) {
      edits.push_back({before.origin->whole, printer.statement(after)});
    }
  }

  /// False if the new tree has too little in common with the old.
  bool patchInPlace(const Tree &before, const Tree &after) {
    if (before.hash == after.hash)
      return true;
    const Template &old = *before.form, &next = *after.form;
    if ((old.kind != next.kind && !(old.op && next.op)) || storesBySprintf(after))
      return false;
    if (old.kind == Kind::Block) {
      patchBlock(before, after);
      return true;
    }
    const bool isRenamed = old.label != next.label;
    if (before.children.empty() || before.children.size() != after.children.size() ||
        (isRenamed && (before.origin->name.size() == 0 || old.precedence != next.precedence ||
                       endsWith(old.pieces.back(), "}") != endsWith(next.pieces.back(), "}"))))
      return false;
    // "." may have to become "->".
    if (old.blanks[0].role == Blank::Role::Receiver &&
        before.children[0]->form->type != after.children[0]->form->type)
      return false;
    if (isRenamed)
      edits.push_back({before.origin->name, next.name});
    patchChildren(before, after);
    return true;
  }

  void patchChildren(const Tree &before, const Tree &after) {
    for (size_t i = 0; i < before.children.size(); ++i) {
      const Tree &old = *before.children[i], &next = *after.children[i];
      if (patchInPlace(old, next))
        continue;
      const bool hasParentheses = old.origin->whole.begin < old.origin->range.begin;
      std::string code =
          hasParentheses ? printer.print(next).text : printer.inBlank(*after.form, i, next);
      if (const char previous = text[old.origin->range.begin - 1];
          (previous == code[0] && !isLetterOrDigit(previous) && previous != '(') ||
          (isLetterOrDigit(previous) && isLetterOrDigit(code[0])))
        code.insert(0, " ");
      edits.push_back({old.origin->range, std::move(code)});
    }
  }

  const Sketch &sketch;
  const std::string &text;
  Lines lines;
  PrintStyle style;
  TreePrinter printer;
};

} // namespace

std::vector<Edit> patchAction(const Sketch &sketch, const Hole &hole, const Term &term) {
  Patcher patcher(sketch, hole, term);
  const Grammar &grammar = sketch.grammar;
  const Rule &rule = grammar.rules[*hole.rule];
  const Tree &present = *hole.present, &next = *term.tree;
  // Without its action a mid-rule symbol would go too, and a rule with a type would get "$$ = $1".
  const bool canGo = rule.action && grammar.actions[*rule.action].hostRule == *hole.rule &&
                     (grammar.symbols[rule.lhs].typeTag.empty() ||
                      (!rule.rhs.empty() && grammar.setting("api.value.type") != "variant" &&
                       grammar.symbols[rule.rhs[0]].typeTag == grammar.symbols[rule.lhs].typeTag));
  const bool followsAction =
      !rule.rhs.empty() && grammar.symbols[rule.rhs.back()].name.find('@') != std::string::npos;
  if (!present.origin)
    patcher.addAction(*hole.rule, next);
  else if (next.children.empty() && canGo && !followsAction)
    patcher.removeAction(present);
  else
    patcher.patchBlock(present, next);
  return std::move(patcher.edits);
}

} // namespace yf::rewrite
