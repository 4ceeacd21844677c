// What our own build is made of, worked out from the grammar, the listed files and what they
// include: the lexer, each file's language, and the names that generated files must have.
#pragma once

#include "build/Builder.h"
#include "build/CodeText.h"
#include "build/CompilerFlags.h"

#include <map>

namespace yf::build {

/// The grammar, a Flex file, or a C or C++ file.
struct Unit {
  SourcePtr file;
  FileKind kind = FileKind::C;
  CodeText code;
  std::string options; ///< Of a Flex file's %option lines.
  bool isCxx = false;
  bool isIncluded = false; ///< Another unit includes its C, so it is not compiled alone.
  bool holdsParser = false;
  bool needsHeader = false; ///< For a Flex file.
  Words flexFlags;
};

/// An #include of a file that the build has to generate.
struct GeneratedInclude {
  std::string name;
  size_t unit = 0; ///< That it is generated from.
  bool isHeader = true;
};

struct SourceSet {
  std::vector<Unit> units; ///< The grammar comes first.
  Words linkInputs;
  std::map<std::string, CodeText> headers; ///< The user's included files, by absolute path.
  std::vector<GeneratedInclude> generated;
  Words searchPath;           ///< Absolute directories of the units, then those of --cflags.
  Words angledPath;           ///< Those of them from which a header is included in <>.
  bool hasStaleFiles = false; ///< An earlier build left a file that a compiler would include.
  std::string prefix;         ///< The parser's "yy".

  bool defines(const std::string &function) const;
  bool mentions(const std::string &word) const;
  bool matches(const std::string &pattern) const;
  std::optional<std::string> macro(const std::string &name) const;
};

/// With `isCxx` the parser is C++, whatever it looks like.
SourceSet collectSources(const Grammar &grammar, const BuildOptions &options, bool isCxx);
/// Fills in `headers`, `generated` and `hasStaleFiles`, and marks the units that are included.
void followIncludes(const Grammar &grammar, SourceSet &sources);
bool hasFlexOption(const Unit &lexer, const std::string &name);
/// The value of a Flex %option; empty if there is none.
std::string flexOption(const Unit &lexer, const std::string &name);
/// The "yy" of a Flex file's functions.
std::string flexPrefix(const Unit &lexer);

enum class MadeBy { None, Bison, Flex };
/// By the top of the file. Other yaccs count as Bison.
MadeBy generatorOf(const std::string &path);

} // namespace yf::build
