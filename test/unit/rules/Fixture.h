// Grammars from a line of text, and sentences from their tokens' names.
#pragma once

#include "rules/Symbols.h"
#include "support/Process.h"

#include <gmock/gmock.h>

namespace yf::rules {

class RulesTest : public testing::Test {
protected:
  LrGrammar read(const std::string &text) {
    return readLrGrammar(job, std::make_shared<SourceFile>(SourceFile{"test.y", text}), {});
  }

  /// Each character is a token.
  static Sentence sentence(const LrGrammar &parser, std::string_view text) {
    Sentence tokens;
    for (const char character : text) {
      tokens.push_back(unknownToken);
      for (size_t symbol = 0; symbol < parser.grammar.symbols.size(); ++symbol)
        if (parser.grammar.symbols[symbol].tokenNumber == character)
          tokens.back() = int(symbol);
    }
    tokens.push_back(0);
    return tokens;
  }

  Job job{JobOptions{Log::Level::Quiet}};
};

} // namespace yf::rules
