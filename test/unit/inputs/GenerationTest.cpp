#include "grammar/Words.h"
#include "inputs/Coverage.h"
#include "inputs/Generator.h"
#include "inputs/Noise.h"
#include "inputs/Shrink.h"

#include <gmock/gmock.h>

#include <regex>

namespace yf::inputs {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

std::set<std::string> samplesOf(const FlexPattern &pattern) {
  Random random(3);
  std::set<std::string> samples;
  for (int round = 0; round < 100; ++round)
    samples.insert(pattern.sample(random));
  return samples;
}

std::set<std::string> samplesOf(std::string_view text, const Definitions &definitions = {}) {
  return samplesOf(takePattern(text, definitions));
}

TEST(PatternTest, SamplesMatchTheirPattern) {
  for (const char *text : {"[0-9]+(\\.[0-9]*)?([eE][-+]?[0-9]{1,2})?", "0x[[:xdigit:]]{4}",
                           "a|bc|(d|e)*f", "'[^'\\n]*'", "[a-z_][a-z0-9_]{2,}", "\\x41\\t."})
    for (const std::string &sample : samplesOf(text))
      EXPECT_TRUE(std::regex_match(sample, std::regex(text))) << text << " gave " << sample;
}

TEST(PatternTest, ReadsWhatOnlyFlexHas) {
  EXPECT_THAT(samplesOf("\"a +\"{sign} action", {{"sign", "x|y"}}),
              UnorderedElementsAre("a +x", "a +y"));
  EXPECT_THAT(samplesOf("^(?i:to)/[0-9]"), ElementsAre("to"));
  EXPECT_THAT(samplesOf("$a$ x"), ElementsAre("$a"));
  EXPECT_THAT(samplesOf("[a-d]{-}[bc]"), ElementsAre("a", "d"));
}

TEST(PatternTest, SurvivesAnyText) {
  Random random(5);
  const std::string alphabet = "()[]{}|*+?^$/\\\"-:,.a19x";
  for (int round = 0; round < 300; ++round) {
    std::string text(random.below(16), ' ');
    for (char &c : text)
      c = random.pick(alphabet);
    std::string_view rest = text;
    EXPECT_LE(takePattern(rest, {{"a", "{a}{a}+"}}).sample(random).size(), 1000U) << text;
  }
}

TEST(FlexTest, PairsPatternsWithActions) {
  const std::vector<FlexRule> rules = readFlexRules(R"(%{
static const char *mark = "%%";
%}
WORD  on
%x INNER
%%
  /* An indented comment,
of two lines. */
yes  |
{WORD}  { if (yytext[0] == '{') puts("}");
return TRUE; }
<INNER>{
  "}"  return CLOSE;
}
<*>" "  return BLANK;
%%
ignored  return NEVER;
)");
  ASSERT_EQ(rules.size(), 4U);
  EXPECT_THAT(rules[0].action, HasSubstr("return TRUE"));
  EXPECT_THAT(samplesOf(rules[1].pattern), ElementsAre("on"));
  EXPECT_THAT(samplesOf(rules[2].pattern), ElementsAre("}"));
  EXPECT_EQ(rules[3].action, "return BLANK;");
}

TEST(NoiseTest, TellsRoundingFromMeaning) {
  EXPECT_TRUE(inputs::differsByRounding("1 3.0272\n", "1 3.0273"));
  EXPECT_FALSE(inputs::differsByRounding("3.0272", "3.0275"));
  EXPECT_FALSE(inputs::differsByRounding("3027", "3028"));
  EXPECT_FALSE(inputs::differsByRounding("0.0", "0.1"));
  EXPECT_TRUE(inputs::isUnstable("1.0 -nan"));
  EXPECT_FALSE(inputs::isUnstable("123456789012 2.5"));
}

class GenerationTest : public testing::Test {
protected:
  int symbol(const std::string &name) const {
    for (size_t index = 0; index < grammar.symbols.size(); ++index)
      if (grammar.symbols[index].identifier == name || grammar.symbols[index].name == name)
        return int(index);
    return 2; // The invalid token.
  }

  int rule(const std::string &text) const {
    int index = 0;
    while (grammar.describeRule(index) != text)
      ++index;
    return index;
  }

  /// Reads integers, names, one keyword that no guess can find, and signs.
  Lexed lex(const std::string &text) const {
    Lexed lexed;
    for (const std::string_view word : splitIntoWords(text)) {
      const std::string name = word == "show"      ? "T_SHOW"
                               : word == "xyzzy"   ? "SECRET"
                               : isDigit(word[0])  ? "NUM"
                               : isLetter(word[0]) ? "NAME"
                                                   : "'" + std::string(word) + "'";
      lexed.tokens.push_back(symbol(name));
      if (word.find('.') != std::string_view::npos)
        lexed.tokens.push_back(symbol("'.'"));
    }
    lexed.tokens.push_back(0);
    return lexed;
  }

  Lexicon lexicon(std::map<int, Guesses> stated = {}) const {
    return {grammar, guesser, std::move(stated),
            [this](const std::string &text) { return lex(text); }};
  }

  Sentence spell(Lexicon &words, Phrase tree) {
    EXPECT_EQ(words.learn(tree), std::nullopt);
    ValuePicker values(random, Style::Mixed);
    forEachToken(tree,
                 [&](Phrase &token) { token.text = values.next(words.spellingOf(token.symbol)); });
    return {{withFinalNewline(words.join(tree))}, tree};
  }

  /// Checks that each node is an instance of its rule, and collects the rules.
  void check(const Phrase &phrase, std::set<int> &rules) const {
    if (phrase.rule < 0)
      return;
    rules.insert(phrase.rule);
    std::vector<int> symbols;
    for (const Phrase &part : phrase.parts) {
      symbols.push_back(part.symbol);
      check(part, rules);
    }
    EXPECT_EQ(symbols, grammar.rules[phrase.rule].rhs);
  }

  Job job{JobOptions{}};
  const Grammar grammar = readGrammar(job, std::make_shared<SourceFile>(SourceFile{"g.y", R"(
%token NUM "number" NAME T_SHOW SECRET
%left '+'
%left '*'
%%
list: %empty | list item ;
item: T_SHOW e ';' | NAME '=' e ';' | SECRET | error ';' ;
e: NUM | NAME | '(' e ')' | e '+' e { $$ = ??add($1, $3); } | e '*' e ;
)"}),
                                      {}, false);
  const Guesser guesser{grammar, {}, {}};
  Deriver deriver{grammar};
  Random random{11};
};

TEST_F(GenerationTest, EveryDerivationIsValidAndUsesItsRule) {
  for (int target = 1; size_t(target) < grammar.rules.size(); ++target) {
    EXPECT_EQ(deriver.reaches(target), target != rule("item: error ';'"));
    for (int allowance = 0; allowance < 80 && deriver.reaches(target); ++allowance) {
      std::set<int> rules;
      check(deriver.sentence(target, {allowance / 2, allowance}, random), rules);
      EXPECT_EQ(rules.count(target), 1U);
      EXPECT_EQ(rules.count(rule("item: error ';'")), 0U);
    }
  }
}

TEST_F(GenerationTest, TheSmallestSentenceHoldsNothingElse) {
  Lexicon words = lexicon();
  EXPECT_THAT(spell(words, deriver.sentence(rule("e: e '+' e"), {}, random)).input.text,
              testing::MatchesRegex("show ([0-9]+|[xyz]) \\+ ([0-9]+|[xyz]);\n"));
}

TEST_F(GenerationTest, SpellingsAreConfirmed) {
  Lexicon words = lexicon();
  EXPECT_EQ(words.learn({symbol("NUM")}), std::nullopt);
  EXPECT_TRUE(words.spellingOf(symbol("NUM")).takesIntegers);
  EXPECT_FALSE(words.spellingOf(symbol("NUM")).takesReals);
  EXPECT_FALSE(words.spellingOf(symbol("NUM")).takesNegatives);
  EXPECT_EQ(words.learn({symbol("SECRET")}), symbol("SECRET"));
  EXPECT_EQ(lexicon({{symbol("SECRET"), {"xyzzy"}}}).learn({symbol("SECRET")}), std::nullopt);
  EXPECT_EQ(lexicon({{symbol("SECRET"), {"plugh"}}}).learn({symbol("SECRET")}), symbol("SECRET"));
}

TEST_F(GenerationTest, BannedTokensAreAvoided) {
  deriver.ban(symbol("T_SHOW"));
  deriver.ban(symbol("SECRET"));
  EXPECT_FALSE(deriver.reaches(rule("item: SECRET")));
  Lexicon words = lexicon();
  for (int round = 0; round < 50; ++round)
    EXPECT_THAT(spell(words, deriver.sentence(rule("e: e '*' e"), {20, 40}, random)).input.text,
                Not(HasSubstr("show")));
}

TEST_F(GenerationTest, ShrinkingKeepsWhatMatters) {
  deriver.ban(symbol("SECRET"));
  Lexicon words = lexicon();
  const Interest multiplies = [](const Stimulus &input) {
    return input.text.find('*') != std::string::npos;
  };
  for (int round = 0; round < 30; ++round)
    EXPECT_THAT(shrink(spell(words, deriver.sentence(rule("e: e '*' e"), {30, 80}, random)), words,
                       multiplies, 200)
                    .text,
                testing::MatchesRegex("[^;]{0,8}. \\* .[^;]{0,2};\n"));
  EXPECT_EQ(shrink({{"a\nb\nc * d\ne\nf\n"}}, words, multiplies, 50).text, "c * d\n");
}

TEST_F(GenerationTest, CoverageCountsSetsOfRules) {
  const Coverage coverage = measureCoverage(grammar, {{1, 2, 5}, {1, 5, 2, 5, 2}, {1}});
  EXPECT_EQ(coverage.describe(), "3 of 10 rules, 2 derivations");
  EXPECT_EQ(coverage.missedRules.size(), 7U);
}

TEST(ValuesTest, ContextsStayInRange) {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    const Environment context =
        vary({{"x", "old"}, {"kept", "1"}}, {{"x", 0.013, 0.5, true}, {"n", -3, 3, false}}, random);
    ASSERT_EQ(context.size(), 3U);
    EXPECT_THAT(std::stod(context[1].second), testing::AllOf(testing::Ge(0.013), testing::Le(0.5)));
    EXPECT_LE(context[1].second.size(), 5U);
    EXPECT_THAT(context[2].second, testing::MatchesRegex("-?[0-3]"));
  }
}

} // namespace
} // namespace yf::inputs
