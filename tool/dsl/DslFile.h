// The text of a --dsl file: sections of yacc-like rules whose productions are C. docs/dsl.md
// describes the format.
#pragma once

#include "support/Source.h"

namespace yf::dsl {

/// A name in a production's code that stands for a nonterminal or an argument of the hole.
struct DslPlace {
  enum class Kind { Nonterminal, Argument, Result };
  Kind kind = Kind::Nonterminal;
  unsigned index = 0; ///< Of the nonterminal, or of the argument from 0.
  Range range;        ///< In the code.
};

struct DslProduction {
  enum class Kind { Code, AnyInput, AnyArgument, AnyConstant };
  Kind kind = Kind::Code;
  Range range;
  size_t codeOffset = 0; ///< Where `code` starts in the file.
  std::string code;      ///< With blanks in the place of comments.
  std::vector<DslPlace> places;
  std::vector<std::string> callees;
};

struct DslNonterminal {
  std::string name;
  Range range;      ///< Of its name in its first rule.
  std::string type; ///< Empty for the hole's own.
  Range typeRange;
  std::vector<DslProduction> productions;
};

struct DslSection {
  /// The holes that it serves. With none, it serves all that no other section names.
  std::vector<std::pair<std::string, Range>> holes;
  std::vector<DslNonterminal> nonterminals; ///< The first is the start.
};

/// Throws a located Failure for text that is malformed or past the limits.
std::vector<DslSection> readDsl(const SourcePtr &file);

} // namespace yf::dsl
