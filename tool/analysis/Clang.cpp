#include "analysis/Clang.h"

#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>

#include <algorithm>
#include <filesystem>

namespace yf::analysis {
namespace {

namespace fs = std::filesystem;

/// The last directory by name, one level below `parent`, that has a compiler's own headers.
std::string newestWithHeaders(const fs::path &parent) {
  std::error_code ignored;
  std::string newest;
  for (const auto &entry : fs::directory_iterator(parent, ignored))
    if (fs::exists(entry.path() / "include" / "stddef.h", ignored))
      newest = std::max(newest, entry.path().string());
  return newest;
}

/// libclang cannot find its own headers, such as stddef.h, from inside another program.
std::string resourceDirectory() {
  std::string directory = newestWithHeaders(YACC_FILL_LLVM_LIBRARY_DIR "/clang");
  if (directory.empty())
    throw Failure::badInput({}, "cannot find Clang's own headers in " YACC_FILL_LLVM_LIBRARY_DIR,
                            "On Debian, install the package libclang-common-" +
                                std::to_string(LLVM_VERSION_MAJOR) + "-dev.");
  return directory;
}

/// Every Clang that we support knows these standards by the names of their drafts.
std::string standardForClang(const std::string &flag) {
  const bool isGnu = flag.find("gnu") != std::string::npos;
  const std::string year = flag.substr(flag.size() - 2);
  if (flag.find("++") == std::string::npos)
    return year == "23" || year == "24" || year == "2y" ? (isGnu ? "-std=gnu2x" : "-std=c2x")
                                                        : flag;
  if (year != "23" && year != "26" && year != "2c")
    return flag;
  const bool isNext = year != "23" && LLVM_VERSION_MAJOR >= 17;
  return std::string(isGnu ? "-std=gnu++" : "-std=c++") + (isNext ? "2c" : "2b");
}

std::vector<std::string> compilerArguments(const build::TranslationUnit &unit) {
  // The defaults are GCC's, and the build's own flags come later and win.
  std::vector<std::string> arguments = {"-x", unit.isCxx ? "c++" : "c",
                                        unit.isCxx ? "-std=gnu++17" : "-std=gnu17"};
  std::string standard;
  for (size_t i = 0; i < unit.flags.size(); ++i) {
    const std::string &flag = unit.flags[i];
    // Clang's driver would swap the header for one beside it that GCC has precompiled.
    if (flag == "-include" && i + 1 < unit.flags.size())
      arguments.insert(arguments.end(), {"-Xclang", flag, "-Xclang", unit.flags[++i]});
    else if (startsWith(flag, "-std=") || startsWith(flag, "--std="))
      arguments.push_back(standardForClang(standard = flag));
    else
      arguments.push_back(flag);
  }
  // Clang has all of C23's keywords only from version 19 on.
  if (!unit.isCxx && LLVM_VERSION_MAJOR < 19 &&
      (endsWith(standard, "23") || endsWith(standard, "2y")))
    arguments.insert(arguments.end(),
                     {"-include", "stdbool.h", "-include", "stdalign.h", "-Dnullptr=((void *)0)",
                      "-Dstatic_assert=_Static_assert", "-Dthread_local=_Thread_local",
                      "-Dtypeof=__typeof__", "-Dtypeof_unqual=__typeof__", "-Dconstexpr=const"});
  // Only GCC has some headers, such as quadmath.h.
  std::error_code ignored;
  for (const auto &target : fs::directory_iterator("/usr/lib/gcc", ignored))
    if (const std::string gcc = newestWithHeaders(target); !gcc.empty())
      arguments.insert(arguments.end(), {"-idirafter", gcc + "/include"});
  // Optimised and fortified builds turn printf and its like into macros.
  arguments.insert(arguments.end(), {"-resource-dir", resourceDirectory(), "-O0",
                                     "-U_FORTIFY_SOURCE", "-ferror-limit=0", "-Wno-everything"});
  for (const char *warning :
       {"int-conversion", "incompatible-pointer-types", "pointer-integer-compare", "pointer-sign",
        "compare-distinct-pointer-types", "conditional-type-mismatch", "pointer-type-mismatch",
        "implicit-function-declaration", "enum-conversion", "format", "writable-strings",
        "c++11-narrowing"})
    arguments.insert(arguments.end(),
                     {std::string("-W") + warning, std::string("-Wno-error=") + warning});
  // The bodies of templates that nothing uses are then skipped.
  if (unit.isCxx)
    arguments.emplace_back("-fdelayed-template-parsing");
  return arguments;
}

bool isImplicitStep(CXCursor expression) {
  const CXCursorKind callee = clang_getCursorReferenced(expression).kind;
  switch (expression.kind) {
  case CXCursor_UnexposedExpr:
    return true;
  case CXCursor_CallExpr:
    return callee == CXCursor_Constructor || callee == CXCursor_ConversionFunction;
  case CXCursor_MemberRefExpr:
    return callee == CXCursor_ConversionFunction;
  default:
    return false;
  }
}

} // namespace

std::string take(CXString text) {
  const char *characters = clang_getCString(text);
  std::string copy = characters ? characters : "";
  clang_disposeString(text);
  return copy;
}

std::string nameOf(CXCursor cursor) { return take(clang_getCursorSpelling(cursor)); }

std::string qualifiedName(CXCursor declaration) {
  std::string name = nameOf(declaration);
  for (CXCursor scope = clang_getCursorSemanticParent(declaration);
       clang_isDeclaration(scope.kind) && scope.kind != CXCursor_FunctionDecl &&
       scope.kind != CXCursor_CXXMethod;
       scope = clang_getCursorSemanticParent(scope)) {
    const bool isTransparent = clang_Cursor_isInlineNamespace(scope) ||
                               (scope.kind == CXCursor_EnumDecl && !clang_EnumDecl_isScoped(scope));
    if (const std::string outer = nameOf(scope); !isTransparent && !outer.empty())
      name.insert(0, outer + "::");
  }
  return name;
}

bool isInSystemHeader(CXCursor cursor) {
  return clang_Location_isInSystemHeader(clang_getCursorLocation(cursor));
}

CXType typeOf(CXCursor cursor) { return clang_getCanonicalType(clang_getCursorType(cursor)); }

bool canBeAssigned(CXType type) {
  type = clang_getCanonicalType(type);
  return !clang_isConstQualifiedType(type) && type.kind != CXType_FunctionProto &&
         clang_getArrayElementType(type).kind == CXType_Invalid;
}

bool isUsable(CXCursor member) {
  const CX_CXXAccessSpecifier access = clang_getCXXAccessSpecifier(member);
  return access != CX_CXXPrivate && access != CX_CXXProtected &&
         clang_getCursorAvailability(member) != CXAvailability_NotAvailable;
}

bool isCopyOrMoveConstructor(CXCursor member) {
  return clang_CXXConstructor_isCopyConstructor(member) ||
         clang_CXXConstructor_isMoveConstructor(member);
}

void visit(CXCursor parent, const std::function<CXChildVisitResult(CXCursor)> &visitor) {
  // An exception must not unwind through libclang.
  struct Context {
    const std::function<CXChildVisitResult(CXCursor)> &visitor;
    std::exception_ptr thrown;
  } context{visitor, nullptr};
  clang_visitChildren(
      parent,
      [](CXCursor child, CXCursor, CXClientData data) {
        Context &shared = *static_cast<Context *>(data);
        try {
          return shared.visitor(child);
        } catch (...) {
          shared.thrown = std::current_exception();
          return CXChildVisit_Break;
        }
      },
      &context);
  if (context.thrown)
    std::rethrow_exception(context.thrown);
}

Cursors childrenOf(CXCursor cursor) {
  Cursors children;
  visit(cursor, [&](CXCursor child) {
    children.push_back(child);
    return CXChildVisit_Continue;
  });
  return children;
}

Cursors operandsOf(CXCursor cursor) {
  Cursors operands;
  for (const CXCursor child : childrenOf(cursor))
    if (clang_isExpression(child.kind) && !clang_Range_isNull(clang_getCursorExtent(child)))
      operands.push_back(child);
  return operands;
}

bool anyWithin(CXCursor cursor, const std::function<bool(CXCursor)> &test) {
  bool found = test(cursor);
  if (!found)
    visit(cursor, [&](CXCursor child) {
      found = found || test(child);
      return found ? CXChildVisit_Break : CXChildVisit_Recurse;
    });
  return found;
}

CXCursor withoutImplicit(CXCursor expression) {
  while (true) {
    const bool isArrow = expression.kind == CXCursor_CallExpr && nameOf(expression) == "operator->";
    const bool isAnonymousMember =
        expression.kind == CXCursor_MemberRefExpr &&
        clang_getCursorReferenced(expression).kind == CXCursor_FieldDecl &&
        nameOf(expression).empty();
    if (!isArrow && !isAnonymousMember && !isImplicitStep(expression))
      return expression;
    const Cursors operands = operandsOf(expression);
    if (operands.empty())
      return expression;
    if (!isArrow && !isAnonymousMember &&
        (operands.size() > 1 ||
         !clang_equalRanges(clang_getCursorExtent(expression), clang_getCursorExtent(operands[0]))))
      return expression;
    expression = operands[0];
  }
}

ParsedUnit::ParsedUnit(build::TranslationUnit generated)
    : source(std::move(generated)), index(clang_createIndex(0, 0), clang_disposeIndex),
      unit(nullptr, clang_disposeTranslationUnit) {
  const std::vector<std::string> arguments = compilerArguments(source);
  std::vector<const char *> words(arguments.size());
  llvm::transform(arguments, words.begin(), [](const std::string &each) { return each.c_str(); });
  CXUnsavedFile parser{source.parserPath.c_str(), source.parserText.data(),
                       source.parserText.size()};
  CXTranslationUnit parsed = nullptr;
  clang_parseTranslationUnit2(index.get(), source.mainPath.c_str(), words.data(), int(words.size()),
                              &parser, 1,
                              CXTranslationUnit_DetailedPreprocessingRecord |
                                  CXTranslationUnit_KeepGoing | CXTranslationUnit_Incomplete,
                              &parsed);
  // Its handlers would take the place of ours, and cannot run once the stack has overflowed.
  clang_toggleCrashRecovery(0);
  unit.reset(parsed);
  file = parsed ? clang_getFile(parsed, source.parserPath.c_str()) : nullptr;
  if (!file)
    throw Failure::badInput(
        {}, "libclang could not read the generated parser",
        source.flags.empty() ? "" : "The build's flags are: " + llvm::join(source.flags, " "));
  readMessages();
}

void ParsedUnit::readMessages() {
  CXDiagnosticSet all = clang_getDiagnosticSetFromTU(unit.get());
  for (unsigned i = 0, count = clang_getNumDiagnosticsInSet(all); i < count; ++i) {
    CXDiagnostic diagnostic = clang_getDiagnosticInSet(all, i);
    CompilerMessage message;
    message.isError = clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error;
    message.text = take(clang_getDiagnosticSpelling(diagnostic));
    const CXSourceLocation location = clang_getDiagnosticLocation(diagnostic);
    message.offset = offsetOf(location);
    CXString path;
    clang_getPresumedLocation(location, &path, &message.line, &message.column);
    message.path = take(path);
    if (message.offset)
      messageAtOffset.emplace_back(*message.offset, said.size());
    // An error inside a template has a note at the code that asked for it.
    CXDiagnosticSet notes = clang_getChildDiagnostics(diagnostic);
    for (unsigned j = 0; !message.offset && j < clang_getNumDiagnosticsInSet(notes); ++j)
      if (auto offset = offsetOf(clang_getDiagnosticLocation(clang_getDiagnosticInSet(notes, j))))
        messageAtOffset.emplace_back(*offset, said.size());
    said.push_back(std::move(message));
  }
  std::sort(messageAtOffset.begin(), messageAtOffset.end());
}

const CompilerMessage *ParsedUnit::complaintIn(Range range) const {
  const auto first = std::lower_bound(messageAtOffset.begin(), messageAtOffset.end(),
                                      std::pair<size_t, size_t>(range.begin, 0));
  return first != messageAtOffset.end() && first->first < range.end ? &said[first->second]
                                                                    : nullptr;
}

CXCursor ParsedUnit::root() const { return clang_getTranslationUnitCursor(unit.get()); }

std::optional<size_t> ParsedUnit::offsetOf(CXSourceLocation location) const {
  CXFile holder = nullptr;
  unsigned offset = 0;
  clang_getFileLocation(location, &holder, nullptr, nullptr, &offset);
  return holder == file ? std::optional<size_t>(offset) : std::nullopt;
}

std::optional<Range> ParsedUnit::rangeOf(CXCursor cursor) const {
  const CXSourceRange extent = clang_getCursorExtent(cursor);
  const auto begin = offsetOf(clang_getRangeStart(extent));
  const auto end = begin ? offsetOf(clang_getRangeEnd(extent)) : std::nullopt;
  if (!begin || !end)
    return std::nullopt;
  // A macro may use its arguments in another order.
  return Range{std::min(*begin, *end), std::max(*begin, *end)};
}

void ParsedUnit::forEachToken(CXSourceRange range,
                              const std::function<void(CXToken)> &visitor) const {
  CXToken *tokens = nullptr;
  unsigned count = 0;
  clang_tokenize(unit.get(), range, &tokens, &count);
  for (unsigned i = 0; i < count; ++i)
    if (clang_getTokenKind(tokens[i]) != CXToken_Comment)
      visitor(tokens[i]);
  clang_disposeTokens(unit.get(), tokens, count);
}

std::vector<Range> ParsedUnit::tokensIn(Range range) const {
  const auto at = [&](size_t offset) {
    return clang_getLocationForOffset(unit.get(), file, unsigned(offset));
  };
  std::vector<Range> ranges;
  forEachToken(clang_getRange(at(range.begin), at(range.end)), [&](CXToken token) {
    const CXSourceRange extent = clang_getTokenExtent(unit.get(), token);
    ranges.push_back({offsetOf(clang_getRangeStart(extent)).value_or(0),
                      offsetOf(clang_getRangeEnd(extent)).value_or(0)});
  });
  return ranges;
}

std::vector<std::string> ParsedUnit::wordsOf(CXCursor cursor) const {
  std::vector<std::string> words;
  forEachToken(clang_getCursorExtent(cursor), [&](CXToken token) {
    words.push_back(take(clang_getTokenSpelling(unit.get(), token)));
  });
  return words;
}

bool ParsedUnit::isSkipped(size_t offset) const {
  CXSourceRangeList *skipped = clang_getSkippedRanges(unit.get(), file);
  const bool found =
      std::any_of(skipped->ranges, skipped->ranges + skipped->count, [&](CXSourceRange range) {
        return offsetOf(clang_getRangeStart(range)) <= offset &&
               offset < offsetOf(clang_getRangeEnd(range));
      });
  clang_disposeSourceRangeList(skipped);
  return found;
}

std::string_view ParsedUnit::text(Range range) const {
  return std::string_view(source.parserText).substr(range.begin, range.size());
}

} // namespace yf::analysis
