// Splits a --dsl file into tokens. What it lets through is safe to put in an action: brackets
// balance, literals end, and nothing is special to Bison or the preprocessor.
#pragma once

#include "dsl/DslFile.h"

namespace yf::dsl {

struct DslToken {
  enum class Kind { Name, Directive, Type, Code, Punctuation, End };
  Kind kind = Kind::End;
  Range range;
  std::string text; ///< Without the brackets of a Type or Code, or the "??" of a Name.
  /// In Code: each name that is not a member's, and each $n or $$.
  std::vector<Range> words;
};

/// The last token is an End.
std::vector<DslToken> tokenizeDsl(const SourcePtr &file);

} // namespace yf::dsl
