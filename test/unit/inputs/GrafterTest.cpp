#include "inputs/Grafter.h"
#include "grammar/Words.h"

#include <gmock/gmock.h>

#include <llvm/ADT/STLExtras.h>

namespace yf::inputs {
namespace {

class GrafterTest : public testing::Test {
protected:
  GrafterTest() {
    // let total = 41; // a comment
    // show total;
    std::vector<Sample> given(1);
    given[0].input.text = "let total = 41; // a comment\nshow total;\n";
    given[0].trial.reductions = {1, 6, 3, 2, 7, 4, 2};
    given[0].trial.process.output = "41\n";
    hosts.addGiven(given);
    lexicon.adopt(hosts.all().at(0).tree);
  }

  Lexed lex(const std::string &text) const {
    Lexed lexed;
    for (const std::string_view word : splitIntoWords(text)) {
      const std::string name = word == "let"       ? "LET"
                               : word == "show"    ? "SHOW"
                               : word == "drop"    ? "DROP"
                               : isDigit(word[0])  ? "NUM"
                               : isLetter(word[0]) ? "NAME"
                                                   : "'" + std::string(word) + "'";
      const auto found =
          llvm::find_if(grammar.symbols, [&](auto &each) { return each.name == name; });
      lexed.tokens.push_back(found == grammar.symbols.end() ? 2
                                                            : int(found - grammar.symbols.begin()));
    }
    lexed.tokens.push_back(0);
    return lexed;
  }

  std::optional<Sentence> graft(const Aim &aim) {
    ValuePicker values(random, Style::Tame);
    return Grafter(grammar, hosts, deriver, lexicon, values, random).graft(aim);
  }

  Job job{JobOptions{}};
  const Grammar grammar = readGrammar(job, std::make_shared<SourceFile>(SourceFile{"g.y", R"(
%token NUM NAME LET SHOW DROP
%left '-'
%%
list: %empty | list item ';' ;
item: LET NAME '=' e | SHOW e | DROP NAME ;
e: NUM | NAME | e '-' e ;
)"}),
                                      {}, false);
  const Guesser guesser{grammar, {}, {}};
  Hosts hosts{grammar, guesser};
  Lexicon lexicon{grammar, guesser, {}, [this](const std::string &text) { return lex(text); }};
  Deriver deriver{grammar};
  Random random{5};
};

TEST_F(GrafterTest, AHostKeepsItsLayout) {
  EXPECT_EQ(lexicon.join(hosts.all().at(0).tree), hosts.all().at(0).input.text);
}

TEST_F(GrafterTest, TheTextOfEveryGraftHasTheTokensOfItsTree) {
  size_t count = 0;
  for (int round = 0; round < 400; ++round)
    if (const std::optional<Sentence> made = graft({1 + round % 8})) {
      ++count;
      EXPECT_EQ(lex(made->input.text).tokens, symbolsOfTokens(*made->tree)) << made->input.text;
    }
  EXPECT_GT(count, 300U);
}

TEST_F(GrafterTest, ANewRuleOftenFollowsTheDeclarationOfItsName) {
  size_t count = 0;
  for (int round = 0; round < 100; ++round)
    if (const std::optional<Sentence> made = graft({5}))
      count += testing::Matches(testing::ContainsRegex("let total.*drop total"))(made->input.text)
                   ? 1
                   : 0;
  EXPECT_GT(count, 20U);
}

TEST_F(GrafterTest, ATokenIsTakenOnTrustIfOnlyWholeStatementsAreLexed) {
  const Guesser reader{
      grammar, {std::make_shared<SourceFile>(SourceFile{"g.l", "%%\nforget return DROP;\n"})}, {}};
  Lexicon blind{grammar, reader, {}, [&](const std::string &text) {
                  return lex(contains(text, ";") ? text : "");
                }};
  blind.adopt(hosts.all().at(0).tree);
  const Phrase drop{grammar.rules[5].rhs[0]};
  EXPECT_EQ(blind.learn(drop), std::nullopt);
  EXPECT_THAT(blind.spellingOf(drop.symbol).texts, testing::ElementsAre("forget"));
}

TEST_F(GrafterTest, APairPutsOneRuleBelowTheOther) {
  size_t count = 0;
  for (int round = 0; round < 50; ++round)
    if (const std::optional<Sentence> made = graft({8, RulePair{8, 0, 8}}))
      count += llvm::count(made->input.text, '-') >= 2 ? 1 : 0;
  EXPECT_GT(count, 35U);
}

} // namespace
} // namespace yf::inputs
