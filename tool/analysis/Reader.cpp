// Ranges, references, holes and statements.
#include "analysis/Reader.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace yf::analysis {
namespace {

using Kind = Syntax::Kind;

template <class Mapping> void relocate(Syntax &node, const Mapping &mapping) {
  node.range = mapping(node.range);
  for (Syntax &child : node.children)
    relocate(child, mapping);
  for (Syntax &object : node.receiver)
    relocate(object, mapping);
}

bool isCode(CXCursor cursor) {
  return clang_isExpression(cursor.kind) || clang_isStatement(cursor.kind);
}

bool endsWithStatement(CXCursor cursor) {
  return cursor.kind == CXCursor_CaseStmt || cursor.kind == CXCursor_DefaultStmt ||
         cursor.kind == CXCursor_LabelStmt || cursor.kind == CXCursor_ForStmt ||
         cursor.kind == CXCursor_WhileStmt || cursor.kind == CXCursor_IfStmt;
}

} // namespace

ActionReader::ActionReader(const Reading &reading, size_t action, CXCursor block)
    : reading(reading), block(block), whole(reading.unit.rangeOf(block).value_or(Range{})),
      tokens(reading.unit, whole), macros(outermostMacros(whole)) {
  const Probe::MarkedAction &marked = reading.probe.actions[action];
  for (unsigned i = 0; i < marked.references.size(); ++i)
    addAtom(marked.references[i], Kind::Reference, i);
  for (const unsigned use : marked.holes)
    addAtom(reading.probe.holes[use], Kind::Hole, use);
}

Syntax ActionReader::readAction() {
  Syntax action = readStatement(block, whole);
  const Marks &marks = reading.probe.marks;
  for (Syntax &statement : action.children)
    relocate(statement, [&](Range range) { return marks.toGrammar(range); });
  return action;
}

std::optional<Syntax> ActionReader::readQuery(Marks::Span query) {
  if (queryBlocks.empty())
    visit(block, [&](CXCursor cursor) {
      if (cursor.kind == CXCursor_CompoundStmt)
        if (const std::optional<Range> range = reading.unit.rangeOf(cursor))
          queryBlocks.emplace(range->begin, cursor);
      return CXChildVisit_Recurse;
    });
  const std::optional<Range> range = reading.probe.marks.rangeOf(query);
  if (!range || reading.unit.complaintIn(*range))
    return std::nullopt;
  const auto found = queryBlocks.find(tokens.rangeOf(tokens.indexAt(range->begin) - 1).begin);
  if (found == queryBlocks.end())
    return std::nullopt;
  const llvm::SaveAndRestore<std::vector<Range>> inQuery(macros, outermostMacros(*range));
  const llvm::SaveAndRestore<bool> mayBeInMacro(isInMacroArgument, true);
  Syntax statements = readStatement(found->second, *range);
  relocate(statements, [&](Range part) {
    return Range{part.begin - range->begin, part.end - range->begin};
  });
  return statements;
}

void ActionReader::addAtom(Marks::Span span, Kind kind, unsigned index) {
  if (const std::optional<Range> range = reading.probe.marks.rangeOf(span)) {
    const Range code = tokens.trim(*range);
    atoms[code.begin] = {code.end, kind, index};
  }
}

const ActionReader::Atom *ActionReader::atomAt(Range range) const {
  const auto atom = atoms.find(range.begin);
  return atom != atoms.end() && atom->second.end == range.end ? &atom->second : nullptr;
}

std::vector<Range> ActionReader::outermostMacros(Range range) const {
  const std::map<size_t, size_t> &all = reading.scope.expansions;
  std::vector<Range> outermost;
  for (auto use = all.lower_bound(range.begin); use != all.end() && use->first < range.end; ++use)
    if (outermost.empty() || use->first >= outermost.back().end)
      outermost.push_back({use->first, use->second});
  return outermost;
}

bool ActionReader::isMacroUse(Range range) const { return llvm::is_contained(macros, range); }

std::optional<Range> ActionReader::rangeOf(CXCursor cursor) const {
  std::optional<Range> range = reading.unit.rangeOf(cursor);
  if (!range || !whole.contains(*range))
    return std::nullopt;
  // Within an argument, libclang ends a node that ends in a macro where that macro begins.
  const bool mayStopShort = isInMacroArgument && clang_isExpression(cursor.kind);
  const Range raw = *range;
  for (auto macro = llvm::partition_point(macros, [&](Range use) { return use.end <= raw.begin; });
       macro != macros.end() && macro->begin <= raw.end; ++macro)
    if (macro->begin < raw.end || raw.size() == 0 || mayStopShort)
      range = {std::min(range->begin, macro->begin), std::max(range->end, macro->end)};
  return range;
}

std::string ActionReader::written(Range range) const {
  const auto atom = atoms.lower_bound(range.begin);
  return atom != atoms.end() && atom->first < range.end
             ? reading.grammar.file->slice(reading.probe.marks.toGrammar(range))
             : tokens.join(range);
}

Cursors ActionReader::pathTo(CXCursor cursor, Range range) const {
  const auto liesInside = [&](CXCursor node) {
    const std::optional<Range> own = reading.unit.rangeOf(node);
    return clang_isExpression(node.kind) && own && range.contains(*own);
  };
  const Cursors children = childrenOf(cursor);
  // In the body "x + x", the sum spans the same text as each x.
  const bool isRepeated = !isMacroUse(range) && llvm::count_if(children, [&](CXCursor child) {
                                                  return reading.unit.rangeOf(child) == range;
                                                }) > 1;
  if (liesInside(cursor) && !isRepeated)
    return {cursor};
  for (const CXCursor child : children)
    if (Cursors path = pathTo(child, range); !path.empty()) {
      path.insert(path.begin(), cursor);
      return path;
    }
  return {};
}

void ActionReader::readAtom(Syntax &node, CXCursor cursor, const Atom &atom) {
  node.kind = atom.kind;
  node.index = atom.index;
  if (atom.kind == Kind::Reference) {
    node.isAssignable = tokens.wordAt(node.range.begin) != "YY_MOVE";
    return;
  }
  for (const Marks::Span span : reading.probe.arguments[atom.index]) {
    const Range range = tokens.trim(reading.probe.marks.rangeOf(span).value_or(Range{}));
    const Cursors path = pathTo(cursor, range);
    node.children.push_back(path.empty() ? Syntax{Kind::Other, range} : read(path.back()));
    node.children.back().expected = nullptr;
  }
}

/// For code that we have no kind for. What it holds may still be holes and references.
void ActionReader::readParts(Syntax &node, CXCursor cursor) {
  node.kind = Kind::Other;
  const Cursors parts = childrenOf(cursor);
  for (const CXCursor &part : parts) {
    const std::optional<Range> range = isCode(part) ? rangeOf(part) : std::nullopt;
    // Our own queries take no room in the grammar.
    if (!range ||
        (clang_equalCursors(cursor, block) && reading.probe.marks.toGrammar(*range).size() == 0))
      continue;
    // A macro whose body has no parentheses is spread over several nodes, and is none of them.
    if (*range == node.range && clang_isExpression(cursor.kind) && clang_isExpression(part.kind)) {
      readParts(node, part);
      continue;
    }
    if (!node.children.empty() && range->begin < node.children.back().range.end) {
      if (Syntax &spread = node.children.back(); spread.constant)
        spread = {Kind::Other, spread.range, spread.type, spread.expected};
      continue;
    }
    const bool isStatement = clang_isStatement(part.kind) || cursor.kind == CXCursor_CompoundStmt ||
                             (endsWithStatement(cursor) && &part == &parts.back());
    node.children.push_back(isStatement ? readStatement(part, *range) : read(part));
  }
}

Syntax ActionReader::readStatement(CXCursor cursor, Range range) {
  Syntax node{Kind::Other, range, voidType(), voidType()};
  if (clang_isExpression(cursor.kind) || isMacroUse(range)) {
    node.kind = Kind::Statement;
    node.children.push_back(read(cursor));
    if (node.children[0].kind == Kind::Jump)
      node = Syntax(node.children[0]);
  } else if (cursor.kind == CXCursor_CompoundStmt) {
    readParts(node, cursor);
    node.kind = Kind::Block;
    return node;
  } else if (cursor.kind == CXCursor_DeclStmt) {
    readDeclaration(node, cursor);
    return node;
  } else if (cursor.kind == CXCursor_NullStmt) {
    return node;
  } else {
    readControl(node, cursor);
  }
  const bool hasOwnSemicolon =
      node.kind == Kind::Statement || node.kind == Kind::Jump || cursor.kind == CXCursor_DoStmt;
  if (!hasOwnSemicolon && !node.children.empty())
    node.range.end = std::max(node.range.end, node.children.back().range.end);
  else if (tokens.wordAt(range.end) == ";")
    node.range.end = tokens.rangeOf(tokens.indexAt(range.end)).end;
  return node;
}

void ActionReader::readControl(Syntax &node, CXCursor cursor) {
  const size_t first = tokens.indexAt(node.range.begin);
  const std::string_view keyword = tokens.word(first);
  const std::optional<Range> header =
      keyword == "do" ? tokens.insideLastBrackets(node.range) : tokens.insideParentheses(first + 1);
  const bool isLoop = keyword == "for" || keyword == "while" || keyword == "do";
  if (!header || !(isLoop || keyword == "if" || keyword == "switch")) {
    readParts(node, cursor);
    if (keyword == "return" || keyword == "break" || keyword == "continue" || keyword == "goto") {
      node.kind = Kind::Jump;
      node.text = keyword;
    }
    return;
  }
  size_t headerParts = 0;
  for (const CXCursor part : childrenOf(cursor)) {
    const std::optional<Range> range = isCode(part) ? rangeOf(part) : std::nullopt;
    if (!range)
      continue;
    const bool isInHeader = header->contains(*range);
    headerParts += isInHeader;
    if (!isInHeader || !clang_isExpression(part.kind)) {
      node.children.push_back(readStatement(part, *range));
      continue;
    }
    node.children.push_back(read(part));
    const bool decides = keyword == "for" ? tokens.wordBefore(range->begin) == ";" &&
                                                tokens.wordAt(range->end) == ";"
                                          : *range == tokens.trim(*header);
    if (!decides)
      continue;
    node.condition = node.children.size() - 1;
    if (keyword != "switch")
      expect(node.children.back(), boolType());
  }
  if (isLoop)
    node.kind = Kind::Loop;
  else if (headerParts == 1 && node.condition)
    node.kind = keyword == "if" ? Kind::If : Kind::Switch;
}

void ActionReader::readDeclaration(Syntax &node, CXCursor cursor) {
  node.kind = Kind::Declaration;
  for (const CXCursor variable : childrenOf(cursor)) {
    if (variable.kind == CXCursor_VarDecl)
      node.variables.emplace_back(nameOf(variable), reading.types.ofCursor(variable));
    const CXCursor value = clang_Cursor_getVarDeclInitializer(variable);
    const std::optional<Range> range = clang_Cursor_isNull(value) ? std::nullopt : rangeOf(value);
    if (!range)
      continue;
    // A constructor's call starts at the variable's name.
    if (range->begin == reading.unit.offsetOf(clang_getCursorLocation(variable))) {
      Syntax construction;
      readParts(construction, withoutImplicit(value));
      llvm::append_range(node.children, construction.children);
      continue;
    }
    node.children.push_back(read(value));
    if (clang_getCursorType(variable).kind != CXType_Auto)
      expect(node.children.back(), reading.types.ofCursor(variable));
  }
}

} // namespace yf::analysis
