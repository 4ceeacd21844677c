#include "rewrite/Placement.h"

#include "code/PrintTree.h"

#include "support/Text.h"

namespace yf::rewrite {
namespace {

using Kind = analysis::Syntax::Kind;

/// Each statement with its semicolon and the separator.
std::string joined(const Statements &statements, const std::string &separator) {
  std::string text;
  for (const std::string &statement : statements)
    text.append(statement).append(needsSemicolon(statement) ? ";" : "").append(separator);
  return text;
}

Edit insertion(size_t offset, std::string text) { return {{offset, offset}, std::move(text)}; }

/// Whether a declaration there needs no block of its own in any dialect.
bool opensBlock(const Path &path, size_t depth) {
  const analysis::Syntax &parent = *path[depth - 1];
  if (parent.kind != Kind::Block)
    return false;
  for (size_t i = 0; i < positionAt(path, depth); ++i)
    if (parent.children[i].kind != Kind::Declaration)
      return false;
  return depth < 2 || path[depth - 2]->kind != Kind::Switch;
}

} // namespace

Placement::Placement(const Grammar &grammar) : text(grammar.file->text), lines(text) {
  for (const HoleUse &use : grammar.holes) {
    holeLines.insert(lines.start(use.range.begin));
    holeLines.insert(lines.start(use.range.end));
  }
}

std::string Placement::separatorAt(const Path &path, size_t depth) const {
  std::vector<size_t> siblings;
  if (path[depth - 1]->kind == Kind::Block)
    for (const analysis::Syntax &statement : path[depth - 1]->children)
      siblings.push_back(statement.range.begin);
  return lines.separator(path[depth]->range.begin, siblings);
}

Edit Placement::replaceStatement(const Path &path, const Statements &statements,
                                 bool declares) const {
  const size_t depth = path.size() - 2;
  const Range hole = path.back()->range, whole = path[depth]->range;
  const bool isInBlock = path[depth - 1]->kind == Kind::Block;
  const bool needsBraces =
      declares ? !opensBlock(path, depth)
               : !isInBlock && (statements.size() != 1 || startsWith(statements[0], "if ") ||
                                contains(statements[0], "; "));
  if (!needsBraces && !statements.empty()) {
    const std::string separator = separatorAt(path, depth);
    std::string all =
        (isLetterOrDigit(text[hole.begin - 1]) ? " " : "") + joined(statements, separator);
    all.resize(all.size() - separator.size());
    if (all.back() == ';')
      return {hole, all.substr(0, all.size() - 1)};
    return {{hole.begin, hole.end + (text[hole.end] == ';')}, all};
  }
  const std::string block = statements.empty() ? "{}" : "{ " + joined(statements, " ") + "}";
  // The semicolon may stand after a comment, or on a line that must not change.
  if (text.find_first_not_of(" \t", hole.end) + 1 != whole.end)
    return {hole, " do " + block + " while (0)"};
  if (needsBraces)
    return {whole, block};
  return {{text.find_last_not_of(" \t", whole.begin - 1) + 1, whole.end}, ""};
}

std::optional<std::vector<Edit>> Placement::runBefore(const Path &path, size_t depth,
                                                      const Statements &statements,
                                                      bool declares) const {
  const analysis::Syntax &statement = *path[depth];
  const Range range = statement.range;
  if (!isOnLineWithHole(range.begin))
    return std::nullopt;
  const bool isInBlock = path[depth - 1]->kind == Kind::Block;
  const bool canEnclose = statement.kind != Kind::Declaration && isOnLineWithHole(range.end);
  if (isInBlock && (!declares || opensBlock(path, depth) || !canEnclose))
    return std::vector{insertion(range.begin, joined(statements, separatorAt(path, depth)))};
  if (!canEnclose)
    return std::nullopt;
  return std::vector{insertion(range.begin, "{ " + joined(statements, " ")),
                     insertion(range.end, " }")};
}

Edit Placement::declareFor(const Path &path, const Statements &declarations) const {
  std::string all = joined(declarations, " ");
  for (size_t depth = 1; depth < path.size(); ++depth) {
    const size_t start = path[depth]->range.begin;
    if (path[depth - 1]->kind != Kind::Block)
      continue;
    if (depth == 1 && isOnLineWithHole(path[0]->range.begin))
      break;
    if (isOnLineWithHole(start))
      return insertion(start, all);
  }
  all.pop_back();
  return insertion(path[0]->range.begin + 1, " " + all);
}

} // namespace yf::rewrite
