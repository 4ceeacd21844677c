// In a grammar with no types, only the lexer can tell which tokens have a value.
#include "build/Paths.h"
#include "components/Catalog.h"
#include "grammar/Flex.h"
#include "grammar/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

constexpr size_t maxLexerBytes = size_t(1) << 20;

/// Whether the rules that name the token do nothing but return it.
bool isOnlyReturned(const std::vector<FlexRule> &rules, const std::string &token) {
  bool isSeen = false;
  for (const FlexRule &rule : rules) {
    std::vector<std::string_view> words = splitIntoWords(rule.action);
    if (!llvm::is_contained(words, token))
      continue;
    llvm::erase_if(words, [](std::string_view word) {
      return word.find_first_not_of("{}();") == std::string_view::npos;
    });
    if (words != std::vector<std::string_view>{"return", token})
      return false;
    isSeen = true;
  }
  return isSeen;
}

} // namespace

std::set<int> findValuelessTokens(const Sketch &sketch) {
  const Grammar &grammar = sketch.grammar;
  if (grammar.hasTypes || sketch.sources.empty() ||
      build::kindOf(sketch.sources[0]) != build::FileKind::Flex)
    return {};
  const std::string lexer = build::fileStart(sketch.sources[0], maxLexerBytes);
  if (contains(lexer, "YY_USER_ACTION") || contains(grammar.file->text, "lval"))
    return {};
  std::set<int> tokens;
  const std::vector<FlexRule> rules = readFlexRules(lexer);
  for (int number = 0; number < int(grammar.symbols.size()); ++number)
    if (const Symbol &symbol = grammar.symbols[number]; symbol.isTerminal &&
                                                        isIdentifier(symbol.identifier) &&
                                                        isOnlyReturned(rules, symbol.identifier))
      tokens.insert(number);
  return tokens;
}

} // namespace yf::components
