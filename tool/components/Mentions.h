// How the rest of the project uses each name.
//
// What a program consumes, something must produce. A constant that is only ever tested, a field
// that is only read, and a function that is never called are waiting for an action.
#pragma once

#include "code/Template.h"
#include "components/ProjectSources.h"
#include "support/Text.h"

#include <llvm/ADT/StringMap.h>

namespace yf::components {

class Mentions {
public:
  /// Counts the names in the bodies of its functions and macros.
  void read(const SourceOutline &source);

  struct Flow {
    unsigned consumed = 0, produced = 0;
  };
  /// None for a template that has no name of the project's.
  std::optional<Flow> of(const Template &form) const;
  /// How often the project prints by itself, and not in an action.
  unsigned countPrints() const;
  /// Whether it masks some value with a named constant.
  bool testsFlags() const { return hasMask; }
  /// Whether one of its strings holds the text. Those of main, the lexer and yyerror do not count.
  bool spells(std::string_view text) const { return contains(strings, text); }
  /// Characters often serve as the tags of a tree's nodes. These are the case labels of each
  /// function, other than a lexer, that has some of the known ones.
  std::set<char> tagsBeside(const std::set<char> &known) const;

private:
  struct Counts {
    unsigned defined = 0, tested = 0, assigned = 0, returned = 0, other = 0;
  };
  llvm::StringMap<Counts> counts;
  std::vector<std::set<char>> caseLabels; ///< By function.
  bool hasMask = false;
  std::string strings; ///< As they are written, with their quotes.
};

} // namespace yf::components
