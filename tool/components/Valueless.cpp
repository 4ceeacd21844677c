// In a grammar with no types, only the lexer can tell which tokens have a value.
#include "builder/CodeText.h"
#include "builder/Paths.h"
#include "components/Catalog.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

constexpr size_t maxLexerBytes = size_t(1) << 20;

/// Whether each line that names the token is a Flex rule that only returns it.
bool isOnlyReturned(const std::string &lexer, const std::string &token) {
  bool isSeen = false;
  for (const std::string_view line : splitLines(lexer)) {
    if (line.find(token) == std::string_view::npos ||
        builder::matchPattern("(return|=)[ (]*" + token + "([^A-Za-z0-9_]|$)", line).empty())
      continue;
    if (builder::matchPattern("^[^ \t].*[ \t{]return[ (]*" + token + "[ );}\t\r]*$", line)
            .empty() ||
        line.find("lval") != std::string_view::npos || llvm::count(line, ';') > 1)
      return false;
    isSeen = true;
  }
  return isSeen;
}

} // namespace

std::set<int> findValuelessTokens(const Sketch &sketch) {
  const Grammar &grammar = sketch.grammar;
  if (grammar.hasTypes || sketch.sources.empty() ||
      builder::kindOf(sketch.sources[0]) != builder::FileKind::Flex)
    return {};
  const std::string lexer = builder::fileStart(sketch.sources[0], maxLexerBytes);
  std::set<int> tokens;
  if (lexer.find("YY_USER_ACTION") != std::string::npos ||
      grammar.file->text.find("lval") != std::string::npos)
    return tokens;
  for (int number = 0; number < int(grammar.symbols.size()); ++number)
    if (const Symbol &symbol = grammar.symbols[number]; symbol.isTerminal &&
                                                        isIdentifier(symbol.identifier) &&
                                                        isOnlyReturned(lexer, symbol.identifier))
      tokens.insert(number);
  return tokens;
}

} // namespace yf::components
