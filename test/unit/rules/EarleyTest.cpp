#include "rules/Fixture.h"
#include "rules/Refusal.h"
#include "support/Random.h"

namespace yf::rules {
namespace {

using EarleyTest = RulesTest;

TEST_F(EarleyTest, AgreesWithBisonWhereThereIsNoConflict) {
  const LrGrammar parser =
      read("%%\ns: %empty | s item ;\nitem: signs 'n' | '(' s ')' | '[' item tail ']' ;\n"
           "signs: %empty | '-' signs ;\ntail: signs | ',' item tail ;\n");
  const Productions productions(parser.grammar);
  Random random(1);
  size_t accepted = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string text;
    for (size_t length = random.below(8); length > 0; --length)
      text += random.pick(std::string_view("nnn-()[],"));
    const Sentence tokens = sentence(parser, text);
    const std::optional<size_t> refused = runLr(parser, tokens).refused;
    ASSERT_EQ(Chart(productions).read(tokens), refused) << text;
    accepted += !refused;
  }
  EXPECT_GT(accepted, 500U);
}

TEST_F(EarleyTest, FindsTheCheapestDerivation) {
  const LrGrammar parser = read("%%\ns: a | b ;\na: 'x' ;\nb: 'x' | 'y' ;\n");
  Productions productions(parser.grammar);
  for (const auto &[rule, cost] : {std::pair(1, 5.0F), {2, 1.0F}, {4, 2.0F}})
    productions.all[rule].cost = cost;
  Chart chart(productions);
  ASSERT_FALSE(chart.read(sentence(parser, "x")));
  EXPECT_FLOAT_EQ(chart.cost(), 3);
}

TEST_F(EarleyTest, TellsAConflictFromAMissingRule) {
  const LrGrammar parser = read("%left '+'\n%nonassoc '<'\n%%\ne: 'n' | e '+' e | e '<' e ;\n");
  const std::optional<Refusal> lost = examine(parser, sentence(parser, "n+n+n<n<n"));
  ASSERT_TRUE(lost && lost->lostAt);
  EXPECT_EQ(lost->position, 7U);
  EXPECT_EQ(nameOf(parser.grammar, lost->lostAt->conflict.rule), "e: e '<' e");
  EXPECT_EQ(lost->lostAt->conflict.move, Move::Refuse);

  const std::optional<Refusal> missing = examine(parser, sentence(parser, "n+n++n"));
  ASSERT_TRUE(missing);
  EXPECT_FALSE(missing->lostAt);
  EXPECT_THAT(missing->expected, testing::ElementsAre(sentence(parser, "n")[0]));
  EXPECT_FALSE(examine(parser, sentence(parser, "n+n<n")));
}

TEST_F(EarleyTest, StopsWhereAnActionLeavesTheParser) {
  const LrGrammar parser = read("%%\ns: 'n' ';' { YYACCEPT; } | 'n' '!' { if ($1) YYACCEPT; } ;\n");
  const Productions productions(parser.grammar);
  EXPECT_TRUE(parses(parser, sentence(parser, "n;n;")));
  EXPECT_FALSE(Chart(productions).read(sentence(parser, "n;n;")));
  EXPECT_FALSE(parses(parser, sentence(parser, "n!n;")));
}

TEST_F(EarleyTest, CountsConflictsAsBisonDoes) {
  const ConflictCount count = countConflicts(
      read("%expect 9\n%%\ne: a | b | e '+' e | e '-' e ;\na: 'n' ;\nb: 'n' ;\n").automaton);
  EXPECT_EQ(count.shiftReduce, 4U);
  EXPECT_EQ(count.reduceReduce, 3U);
}

} // namespace
} // namespace yf::rules
