// The main, yyerror and yywrap that -ly and -lfl would supply. They are appended to the parser,
// so they cost no compile of their own.
#pragma once

#include "build/SourceSet.h"

namespace yf::build {

class DefaultFunctions {
public:
  /// Starts with the functions that no source seems to define. If libraries are linked, which may
  /// define them, it starts with none.
  DefaultFunctions(const Grammar &grammar, const SourceSet &sources, bool linksLibraries);

  /// What must precede this parser. It has no line end, so that lines keep their numbers.
  std::string declarations(const std::string &parserText) const;
  /// The definitions, to follow this parser.
  std::string code(const std::string &parserText) const;
  /// Adds those that the linker missed. False if there is nothing to add.
  bool addUndefined(const std::string &linkerErrors);

private:
  std::string classCode(const std::string &parserText) const;
  std::string functionCode(const std::string &parserText) const;

  std::string prefix;
  std::string parserClass; ///< Qualified; empty for a C skeleton.
  bool hasLocations;
  bool isCxx;
  bool needsMain = false, needsError = false, isErrorUndeclared = false;
  std::map<std::string, bool> needsWrap; ///< By the function's name.
};

/// Whether the linker's flag names libfl or liby. They are left out, as the main of one would only
/// call the lexer.
bool holdsOnlyDefaults(const std::string &flag);
/// Whether the linker's errors say that a function of this name is undefined.
bool isUndefined(const std::string &linkerErrors, const std::string &function);

} // namespace yf::build
