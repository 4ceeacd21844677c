// A generated parser as libclang sees it, and small conveniences over its C interface.
#pragma once

#include "build/Builder.h"

#include <clang-c/Index.h>
#include <llvm/ADT/STLExtras.h>

#include <functional>

namespace yf::analysis {

using Cursors = std::vector<CXCursor>;

/// Copies the string and frees it.
std::string take(CXString text);
std::string nameOf(CXCursor cursor);
/// With the namespaces and classes around it.
std::string qualifiedName(CXCursor declaration);
bool isInSystemHeader(CXCursor cursor);
/// The canonical one.
CXType typeOf(CXCursor cursor);
bool canBeAssigned(CXType type);
/// Whether the member is public, and not deleted.
bool isUsable(CXCursor member);
bool isCopyOrMoveConstructor(CXCursor member);
void visit(CXCursor parent, const std::function<CXChildVisitResult(CXCursor)> &visitor);
Cursors childrenOf(CXCursor cursor);
/// Those children that are expressions and stand somewhere in the text.
Cursors operandsOf(CXCursor cursor);
/// Whether the test holds for the cursor or for anything below it.
bool anyWithin(CXCursor cursor, const std::function<bool(CXCursor)> &test);
/// The expression below the conversions, copies and temporaries that the compiler added.
CXCursor withoutImplicit(CXCursor expression);

struct CompilerMessage {
  bool isError = false; ///< Otherwise it is a warning about types.
  std::string text;
  std::optional<size_t> offset; ///< In the parser's text, if it points there.
  std::string path;             ///< This and the next two follow #line.
  unsigned line = 0;
  unsigned column = 0;
};

class ParsedUnit {
public:
  /// Parses as far as it can, whatever errors it meets.
  explicit ParsedUnit(build::TranslationUnit unit);

  CXCursor root() const;
  /// The offset in the parser's text; for code from a macro's body, that of the macro's use.
  std::optional<size_t> offsetOf(CXSourceLocation location) const;
  std::optional<Range> rangeOf(CXCursor cursor) const;
  /// The tokens in a range of the parser's text, without comments.
  std::vector<Range> tokensIn(Range range) const;
  /// The tokens of a declaration or a macro's definition, in whichever file.
  std::vector<std::string> wordsOf(CXCursor cursor) const;
  /// Whether an #if leaves out this offset of the parser's text.
  bool isSkipped(size_t offset) const;
  std::string_view text(Range range) const;
  /// In the order in which the compiler gave them.
  const std::vector<CompilerMessage> &messages() const { return said; }
  /// The first error or warning in a range of the parser's text.
  const CompilerMessage *complaintIn(Range range) const;

  const build::TranslationUnit source;

private:
  void readMessages();
  void forEachToken(CXSourceRange range, const std::function<void(CXToken)> &visitor) const;

  std::unique_ptr<void, void (*)(CXIndex)> index;
  std::unique_ptr<CXTranslationUnitImpl, void (*)(CXTranslationUnit)> unit;
  CXFile file = nullptr;
  std::vector<CompilerMessage> said;
  std::vector<std::pair<size_t, size_t>> messageAtOffset; ///< Sorted.
};

} // namespace yf::analysis
