#include "edits/Fixture.h"

namespace yf::edits {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class RewriterTest : public RewriteTest {
protected:
  void start(const Sample &sample) {
    prepare({sample});
    select(0);
  }

  std::vector<std::string> results(const std::string &lines) {
    const PatternSet set = PatternSet::parse("pattern test 1.0\n" + lines);
    std::vector<std::string> texts;
    for (const Rewrite &rewrite : findRewrites(*prior, site.body, set))
      texts.push_back(textOf(*rewrite.tree));
    return texts;
  }

  static std::string mistakeIn(const std::string &text) {
    return failureOf([&] { PatternSet::parse(text); });
  }
};

TEST_F(RewriterTest, MatchesExpressions) {
  start({"i", "I I", "$$ = $1 * $1 + $1 * $2;"});
  EXPECT_THAT(results("edit A * A => A"), ElementsAre("$$ = $1 + $1 * $2"));
  EXPECT_THAT(results("edit A * B + C => A * (B + C)"), ElementsAre("$$ = $1 * ($1 + $1 * $2)"));
  EXPECT_THAT(results("edit A - B <=> A + B"), ElementsAre("$$ = $1 * $1 - $1 * $2"));
  EXPECT_THAT(results("edit F(A, B) => F(B, A) where reference(B)"),
              ElementsAre("$$ = $1 * $1 + $2 * $1"));
}

TEST_F(RewriterTest, MatchesStatementsInAnyBlockOrTheWholeAction) {
  start({"i", "I", "if ($1) { depth++; total++; } limit++;"});
  EXPECT_THAT(results("edit A++; B++; => B++; A++;"),
              ElementsAre("if ($1) { total++; depth++; } limit++"));
  EXPECT_THAT(results("edit { _... Last; } => { Last; }"), ElementsAre("limit++"));
  EXPECT_THAT(results("edit if (_) { Arm... } => Arm..."),
              ElementsAre("depth++; total++; limit++"));
}

TEST_F(RewriterTest, MakesOnlyCodeWhoseTypesFit) {
  start({"n", "N S I", "$$ = wrap($1);"});
  EXPECT_THAT(results("edit wrap(_) => named(values)"), ElementsAre("$$ = named($2)"));
  EXPECT_THAT(results("edit wrap(X) => X * 2 => undeclared(X)"), IsEmpty());
  EXPECT_THAT(results("edit S; => S; F = values; where F in fields($$)"),
              ElementsAre("$$ = wrap($1); $$->size = $3", "$$ = wrap($1); $$->name = $2",
                          "$$ = wrap($1); $$->next = $1"));
}

TEST_F(RewriterTest, TriesEachCaseOfADefinition) {
  start({"i", "I", "$$ = -$1;"});
  EXPECT_THAT(results("let other(-X) => ~X\n let other(X) => 0 where not reference(X)\n"
                      "edit X => other(X) where read(X)"),
              ElementsAre("$$ = ~$1", "$$ = 0"));
}

TEST_F(RewriterTest, SharesAPatternsProbabilityAmongItsDistinctResults) {
  start({"i", "I", "$$ = $1;"});
  const PatternSet set =
      PatternSet::parse("pattern p 2.0 fill 9.0 edit X => 1 => 1 => 2 => X where read(X)");
  const std::vector<Rewrite> rewrites = findRewrites(*prior, site.body, set);
  ASSERT_EQ(rewrites.size(), 2U);
  for (const Rewrite &rewrite : rewrites)
    EXPECT_FLOAT_EQ(rewrite.cost, 2 + std::log(2.0F));
}

TEST_F(RewriterTest, SaysWhereAPatternIsWrong) {
  EXPECT_THAT(mistakeIn("pattern p 1\n\nedit X => Y"),
              HasSubstr("line 3 of the patterns: nothing gives 'Y' a value"));
  EXPECT_THAT(mistakeIn("pattern p 1 edit X => 0 where intger(X)"),
              HasSubstr("'intger' is no condition"));
  EXPECT_THAT(mistakeIn("pattern p 1 edit X => 0 where fits(X)"), HasSubstr("takes 2 arguments"));
  EXPECT_THAT(mistakeIn("pattern p edit X => 0"), HasSubstr("expected a cost"));
  EXPECT_THAT(mistakeIn("pattern p 1 edit f(X"), HasSubstr("expected ','"));
}

} // namespace
} // namespace yf::edits
