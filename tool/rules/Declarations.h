// Declarations that a grammar lacks: the type of a symbol, and a %destructor.
#pragma once

#include "rules/Samples.h"

#include <set>

namespace yf::rules {

/// By token, the member of yylval that the lexer sets for it.
using LexerTags = std::map<int, std::string>;

/// The tags that a symbol with none might have, likeliest first.
std::vector<std::string> guessTags(const Grammar &grammar, const LexerTags &lexerTags, int symbol);
/// "%type <tag> name" or "%token <tag> NAME".
std::string typeDeclaration(const Grammar &grammar, int symbol, const std::string &tag);

/// Each gives a type to all the symbols that lack one and whose values the actions name. Where an
/// action picks the member of the union by hand, that goes.
Proposals proposeTypes(const Grammar &grammar, const LexerTags &lexerTags);

/// Each frees the values of these symbols, as the actions do, when the parser discards them.
Proposals proposeDestructors(const Grammar &grammar, const std::set<int> &discarded);

} // namespace yf::rules
