// The classic mistakes of a lexer, which look like faults of the actions.
#pragma once

#include "grammar/Grammar.h"

namespace yf::explain {

/// A note for each Flex rule that hands out yytext uncopied, or that sets no value for a token
/// whose value an action uses; or for a hand-written lexer that never sets yylval. `lexers` are the
/// paths of the files that may hold the lexer. They are guesses, for when a search has failed.
Diagnostics findLexerMistakes(const Grammar &grammar, const std::vector<std::string> &lexers);

} // namespace yf::explain
