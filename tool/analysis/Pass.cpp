#include "analysis/Pass.h"

#include "support/Files.h"

#include <filesystem>

namespace yf::analysis {
namespace {

std::optional<size_t> braceOf(const Probe &probe, size_t action) {
  const std::optional<Range> mark = probe.marks.rangeOf(probe.actions[action].start);
  return mark ? std::optional(mark->begin - 1) : std::nullopt;
}

std::vector<size_t> bracesOf(const Probe &probe) {
  std::vector<size_t> braces;
  for (size_t action = 0; action < probe.actions.size(); ++action)
    if (const std::optional<size_t> brace = braceOf(probe, action))
      braces.push_back(*brace);
  std::sort(braces.begin(), braces.end());
  return braces;
}

build::TranslationUnit generate(build::Builder &builder, Probe &probe) {
  build::TranslationUnit unit = builder.generate(probe.text);
  probe.marks.place(unit.parserText);
  return unit;
}

Location atLine(SourcePtr file, unsigned line, unsigned column) {
  const std::string &text = file->text;
  size_t begin = 0;
  for (unsigned i = 1; i < line && begin < text.size(); ++i)
    begin = std::min(text.find('\n', begin), text.size() - 1) + 1;
  const size_t offset =
      std::min(begin + std::max(column, 1U) - 1, std::min(text.find('\n', begin), text.size()));
  return {std::move(file), {offset, offset}};
}

/// The typedef on the way to a type that Clang could not read, or a null cursor.
CXCursor unreadTypedef(CXType type) {
  while (type.kind != CXType_Invalid) {
    const CXCursor declaration = clang_getTypeDeclaration(type);
    if (type.kind == CXType_Typedef && clang_isInvalidDeclaration(declaration))
      return declaration;
    type = type.kind == CXType_Typedef      ? clang_getTypedefDeclUnderlyingType(declaration)
           : type.kind == CXType_Elaborated ? clang_Type_getNamedType(type)
           : type.kind == CXType_Pointer || type.kind == CXType_LValueReference
               ? clang_getPointeeType(type)
               : clang_getArrayElementType(type);
  }
  return clang_getNullCursor();
}

bool isMissingHeader(const CompilerMessage &message) {
  return message.isError && endsWith(message.text, "file not found");
}

} // namespace

Pass::Pass(build::Builder &builder, const ProbePlan &plan, Sketch &sketch,
           std::set<std::string> requested)
    : sketch(sketch), probe(sketch.grammar, plan), unit(generate(builder, probe)),
      scope(unit, bracesOf(probe)), types(sketch.types, scope, unit.source.isCxx),
      functions(sketch.functions, types, scope, std::move(requested)),
      reading{sketch.grammar, probe, unit, scope, types, functions} {
  const auto noteQueries = [&](const Probe::Spans &spans) {
    for (const auto &query : spans)
      if (const std::optional<Range> range = probe.marks.rangeOf(query.second))
        queryEnds[range->begin] = range->end;
  };
  noteQueries(probe.queriesAnywhere);
  llvm::for_each(probe.queriesAtHole, noteQueries);
}

ActionReader *Pass::readerOf(size_t action) {
  const std::optional<size_t> brace =
      action < probe.actions.size() ? braceOf(probe, action) : std::nullopt;
  const auto block = brace ? scope.actions.find(*brace) : scope.actions.end();
  if (block == scope.actions.end())
    return nullptr;
  return &readers.try_emplace(action, reading, action, block->second).first->second;
}

Syntax Pass::readAction(size_t action) {
  ActionReader *reader = readerOf(action);
  Syntax block =
      reader ? reader->readAction() : Syntax{Syntax::Kind::Block, {}, voidType(), voidType()};
  block.range = sketch.grammar.actions[action].range;
  return block;
}

const Marks::Span *Pass::spanOf(const std::string &query, std::optional<unsigned> use) const {
  const Probe::Spans &spans = use ? probe.queriesAtHole[*use] : probe.queriesAnywhere;
  const auto found = spans.find(query);
  return found == spans.end() ? nullptr : &found->second;
}

std::optional<Syntax> Pass::ask(const std::string &query, std::optional<unsigned> use) {
  const Marks::Span *span = spanOf(query, use);
  ActionReader *reader = readerOf(use ? sketch.grammar.holes[*use].action : probe.hostAction);
  return span && reader ? reader->readQuery(*span) : std::nullopt;
}

std::optional<Syntax> Pass::askValue(const std::string &query, std::optional<unsigned> use) {
  const std::optional<Syntax> block = ask(query, use);
  if (!block || block->children.size() != 1 || block->children[0].kind != Syntax::Kind::Statement ||
      !block->children[0].children[0].type)
    return std::nullopt;
  return block->children[0].children[0];
}

std::optional<std::pair<std::string, size_t>> Pass::objection(const std::string &query,
                                                              std::optional<unsigned> use) const {
  const Marks::Span *span = spanOf(query, use);
  const std::optional<Range> range = span ? probe.marks.rangeOf(*span) : std::nullopt;
  const CompilerMessage *message = range ? unit.complaintIn(*range) : nullptr;
  if (!message)
    return std::nullopt;
  return std::pair(message->text, message->offset.value_or(range->begin) - range->begin);
}

std::optional<Range> Pass::rangeOfAction(size_t action) const {
  const std::optional<size_t> brace = braceOf(probe, action);
  const std::optional<Range> end = probe.marks.rangeOf(probe.actions[action].end);
  return brace && end ? std::optional(Range{*brace, end->end + 1}) : std::nullopt;
}

bool Pass::isInQuery(size_t offset) const {
  const auto next = queryEnds.upper_bound(offset);
  return next != queryEnds.begin() && offset < std::prev(next)->second;
}

bool Pass::isOurs(const CompilerMessage &message) const {
  return isAboutPlaceholder(message.text) || (message.offset && isInQuery(*message.offset));
}

Location Pass::locate(const CompilerMessage &message) const {
  const Grammar &grammar = sketch.grammar;
  for (size_t action = 0; message.offset && action < grammar.actions.size(); ++action)
    if (const auto range = rangeOfAction(action);
        range && range->contains({*message.offset, *message.offset})) {
      const size_t offset = probe.marks.toGrammar(*message.offset);
      return grammar.at({offset, offset});
    }
  namespace fs = std::filesystem;
  if (fs::path(message.path).filename() == fs::path(grammar.file->path).filename())
    return atLine(grammar.file, message.line, message.column);
  std::error_code ignored;
  if (message.offset || !fs::is_regular_file(message.path, ignored))
    return {};
  return atLine(readFile(message.path), message.line, message.column);
}

void Pass::fail(const Diagnostic &problem) const {
  Diagnostics diagnostics;
  const std::vector<size_t> braces = bracesOf(probe);
  const size_t limit = braces.empty() || scope.actions.empty() ? SIZE_MAX : braces.front();
  for (const CompilerMessage &message : unit.messages()) {
    if (!message.isError || isOurs(message) || message.offset.value_or(0) > limit)
      continue;
    if (const Location where = locate(message); where.file) {
      diagnostics.push_back(error(where, message.text));
      break;
    }
  }
  diagnostics.push_back(problem);
  throw Failure(Failure::Kind::BadInput, diagnostics);
}

bool Pass::hasErrors() const {
  return llvm::any_of(unit.messages(), [&](auto &each) { return each.isError && !isOurs(each); });
}

void Pass::checkErrors() const {
  std::map<size_t, size_t> ends;
  for (const HoleUse &use : sketch.grammar.holes)
    if (const std::optional<Range> range = rangeOfAction(use.action))
      ends[range->begin] = range->end;
  // A stray bracket or quote in one action hides those after it.
  const bool someAreLost =
      llvm::any_of(ends, [&](auto &action) { return !scope.actions.count(action.first); });
  for (const CompilerMessage &message : unit.messages()) {
    if (!message.isError || !message.offset || isOurs(message))
      continue;
    const auto next = ends.upper_bound(*message.offset);
    const bool isBesideHole = next != ends.begin() && *message.offset < std::prev(next)->second;
    if (isBesideHole)
      fail(error(locate(message), message.text));
    if (someAreLost)
      throw Failure::badInput(locate(message), message.text);
  }
  if (hasErrors())
    for (unsigned use = 0; use < sketch.grammar.holes.size(); ++use)
      checkDeclarationsAround(use);
}

void Pass::checkDeclarationsAround(unsigned use) const {
  const std::optional<Range> hole = probe.marks.rangeOf(probe.holes[use]);
  const std::optional<size_t> brace = braceOf(probe, sketch.grammar.holes[use].action);
  if (!hole || !brace || scope.actions.count(*brace) == 0)
    return;
  const bool lacksHeader = llvm::any_of(unit.messages(), isMissingHeader);
  visit(scope.actions.at(*brace), [&](CXCursor part) {
    const std::optional<Range> range = unit.rangeOf(part);
    if (!range || range->end < hole->begin || hole->end < range->begin)
      return CXChildVisit_Continue;
    if (!clang_isExpression(part.kind) && part.kind != CXCursor_VarDecl)
      return CXChildVisit_Recurse;
    anyWithin(part, [&](CXCursor cursor) {
      const std::optional<size_t> offset = unit.offsetOf(clang_getCursorLocation(cursor));
      if (!offset || isInQuery(*offset))
        return false;
      const CXCursor named = clang_getCursorReferenced(cursor);
      // The action's own variable may be waiting for the type of a hole.
      if (clang_isInvalidDeclaration(named) &&
          unit.offsetOf(clang_getCursorLocation(named)).value_or(0) < *brace)
        refuseUnread(use, named);
      if (const CXCursor alias = unreadTypedef(clang_getCursorType(cursor));
          !clang_Cursor_isNull(alias))
        refuseUnread(use, alias);
      const CompilerMessage *complaint = unit.complaintIn({*offset, *offset + 1});
      if (lacksHeader && named.kind == CXCursor_FunctionDecl && complaint && !isOurs(*complaint) &&
          complaint->text.find("declar") != std::string::npos)
        refuseUnread(use, named);
      return false;
    });
    return CXChildVisit_Continue;
  });
}

void Pass::refuseUnread(unsigned use, CXCursor declaration) const {
  CXString name;
  unsigned line = 0;
  clang_getPresumedLocation(clang_getCursorLocation(declaration), &name, &line, nullptr);
  const std::string path = take(name);
  const std::vector<CompilerMessage> &said = unit.messages();
  auto cause = llvm::find_if(said, isMissingHeader);
  if (cause == said.end())
    cause = llvm::find_if(said, [&](const CompilerMessage &message) {
      return message.isError && message.path == path && message.line == line;
    });
  if (cause == said.end())
    cause = llvm::find_if(said, [&](auto &message) { return message.isError && !isOurs(message); });
  const HoleUse &hole = sketch.grammar.holes[use];
  throw Failure(Failure::Kind::BadInput,
                {error(locate(*cause), cause->text),
                 note(sketch.grammar.at(hole.range),
                      "so Clang, which finds the types of holes, cannot read " +
                          quote(nameOf(declaration)) + ", on which ??" + hole.name + " rests")});
}

void Pass::checkHolesAreCompiled() const {
  std::vector<bool> isFound(sketch.grammar.holes.size());
  forEachNode(sketch.actions, [&](const Syntax &node) {
    if (node.kind == Syntax::Kind::Hole)
      isFound[node.index] = true;
  });
  if (const auto lost = llvm::find(isFound, false); lost != isFound.end())
    refuseUncompiled(unsigned(lost - isFound.begin()));
}

void Pass::refuseUncompiled(unsigned use) const {
  const HoleUse &hole = sketch.grammar.holes[use];
  const Location where = sketch.grammar.at(hole.range);
  const std::optional<Range> range = probe.marks.rangeOf(probe.holes[use]);
  if (!range)
    throw Failure(Failure::Kind::NoAnswer,
                  {error(where, "no input can reach ??" + hole.name,
                         "Bison drops this rule as useless in the grammar.")});
  if (unit.isSkipped(range->begin))
    throw Failure::badInput(where, "??" + hole.name + " is in an #if branch that is not compiled",
                            "Define what the branch needs with --cflags, or remove the hole.");
  fail(error(where, "??" + hole.name + " is not in a place where it would be evaluated",
             "A hole cannot stand in a #define, a type, or an argument that its macro drops."));
}

} // namespace yf::analysis
