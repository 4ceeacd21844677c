// What the text of the user's lexer says: where it makes a token, and what it shares with actions.
#pragma once

#include "analysis/Sketch.h"
#include "inputs/Guesser.h"
#include "rules/Declarations.h"

namespace yf::explain {

class LexerSource {
public:
  /// `paths` are the files that may hold the lexer, likeliest first.
  LexerSource(const Grammar &grammar, const std::vector<std::string> &paths);

  /// The Flex rule that makes the token of that text, or the line that returns it, or else yylex.
  Location locate(const Symbol &token, std::string_view text) const;
  /// The first Flex rule with something to do that the start of this text comes to, or else yylex.
  Location locateNext(std::string_view rest) const;
  /// Whether the lexer has the token's name at all.
  bool names(const Symbol &token) const;
  /// Whether the text is how the token is spelt, by its name, its alias or a rule for it.
  bool spells(const Symbol &token, std::string_view text) const;
  /// Whether the code that makes the token may copy its text.
  bool mayCopy(const Symbol &token, std::string_view text) const;
  rules::LexerTags findTags() const;
  /// Whether actions could change how it reads, by a variable or function that both know.
  bool sharesState(const Sketch &sketch) const;

  const std::vector<SourcePtr> files;
  const inputs::Guesser guesser;

private:
  bool names(std::string_view code, const Symbol &token) const;
  const FlexRule *ruleFor(const Symbol &token, std::string_view text) const;

  const Grammar &grammar;
  Location body; ///< A Flex file, or the definition of yylex.
  std::vector<FlexRule> flexRules;
};

} // namespace yf::explain
