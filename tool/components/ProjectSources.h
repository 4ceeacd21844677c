// The text of the project around the grammar, read without preprocessing it.
#pragma once

#include "analysis/Sketch.h"
#include "grammar/Code.h"

namespace yf::components {

/// The tokens of a C or C++ file, and where it defines functions and macros.
struct SourceOutline {
  /// The text must outlive it.
  explicit SourceOutline(std::string_view text);

  /// Empty beyond either end.
  std::string_view wordAt(size_t at) const { return at < tokens.size() ? tokens[at].text : ""; }
  /// Whether "." or "->" stands before the token.
  bool isMember(size_t at) const;

  struct Definition {
    size_t name = 0, end = 0; ///< Indices of tokens.
  };
  std::vector<CodeToken> tokens;
  std::vector<Definition> definitions; ///< In the order of their names.
};

/// The grammar's own C code, the project's headers, and the C, C++ and Flex files around them, but
/// no parser that has been generated.
void forEachProjectSource(const Sketch &sketch,
                          const std::function<void(const SourceOutline &)> &visit);

} // namespace yf::components
