#include "prior/Review.h"

#include "analysis/Fixture.h"
#include "prior/Derivation.h"
#include "prior/Flaws.h"

namespace yf::prior {
namespace {

class ReviewTest : public analysis::AnalysisTest {
protected:
  /// The first action is the site, and the others are candidates for it. None is a sibling.
  void prepare(const std::string &symbols, const std::vector<std::string> &actions,
               const std::string &release = "free($$)", const std::string &name = "g.y") {
    std::string rules;
    for (size_t i = 0; i < actions.size(); ++i)
      rules += "| " + symbols + " '" + char('a' + i) + "' { " + actions[i] + " }\n";
    analyzeText(R"(%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *);
int lookup(const char *name), adopt(char *name), total;
%}
%union { int number; char *text; }
%token <number> I
%token <text> NAME
%type <number> e
%destructor { )" + release +
                    "; } <text>\n%%\ne: I\n" + rules + ";\n%%\nint yylex(void) { return 0; }\n",
                name);
    catalog = std::make_unique<components::Catalog>(*sketch);
    model = std::make_unique<GrammarModel>(
        *catalog, Trees(catalog->actions.size(), makeTree(catalog->store.block())));
    site = sketch->holes.empty() ? components::siteOfRule(*catalog, sketch->grammar.actions[0].rule)
                                 : components::siteOf(*catalog, sketch->holes[0]);
    prior = std::make_unique<Prior>(*model, site, Prior::Settings());
  }

  TreePtr bodyWith(size_t action) const {
    return withPartAt(site.body, site.path, withoutOrigins(catalog->actions[action]));
  }
  /// What an answer is charged beyond the review.
  float surcharge(size_t action) const {
    return costOfAnswer(prior->siblings, bodyWith(action)) -
           review(prior->siblings, bodyWith(action));
  }
  float costOfFill(size_t action) {
    return derive(*prior, fillTask(*prior), catalog->actions[action]).cost +
           costOfAnswer(prior->siblings, bodyWith(action));
  }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<GrammarModel> model;
  components::Site site;
  std::unique_ptr<Prior> prior;
};

TEST_F(ReviewTest, ChargesARepairForWhatWeakExamplesLetThrough) {
  prepare("I I", {"total++; $$ = $1 * $2;", "total++; $$ = $1 + $2;", "$$ = $1 * $2;",
                  "total++; $$ = $1 * 7;", "total++; $$ = total;", "total++; $$ = $1 * $<number>0;",
                  "total++; $$ = $1 * $2 + 7;"});
  EXPECT_EQ(surcharge(0), 0);
  EXPECT_EQ(surcharge(1), 0);
  for (size_t action = 2; action < catalog->actions.size(); ++action)
    EXPECT_GT(surcharge(action), 1) << action;
}

TEST_F(ReviewTest, ChargesARepairThatLeavesAFlaw) {
  prepare("NAME", {"free($1); $$ = lookup($1);", "free($1); $$ = adopt($1);",
                   "$$ = lookup($1); free($1);"});
  EXPECT_GT(surcharge(1), surcharge(2) + 1);
}

TEST_F(ReviewTest, ChargesForNewTextBesideAnUnusedArgument) {
  prepare("I", {"?\?h($$, $1);", "$$ = lookup(\"x\");", "$$ = lookup(\"x\") + $1;"});
  EXPECT_GT(surcharge(1), 1);
  EXPECT_EQ(surcharge(2), 0);
}

TEST_F(ReviewTest, PrefersToFreeWhatADestructorOwns) {
  prepare("NAME", {"?\?h;", "$$ = lookup($1);", "$$ = lookup($1); free($1);"});
  EXPECT_EQ(countFlaws(prior->siblings, *bodyWith(2)), 0U);
  EXPECT_LT(costOfFill(2), costOfFill(1));
}

TEST_F(ReviewTest, OffersTheDestructorsDelete) {
  prepare("NAME", {"?\?h;", "$$ = lookup($1);", "$$ = lookup($1); delete[] $1;"}, "delete[] $$",
          "g.yy");
  EXPECT_LT(costOfFill(2), costOfFill(1));
}

TEST_F(ReviewTest, OwesNoFreeOfWhatACallMayKeep) {
  prepare("NAME", {"?\?h;", "$$ = adopt($1);", "$$ = adopt($1); free($1);"});
  EXPECT_EQ(costOfAnswer(prior->siblings, bodyWith(1)), 0);
  EXPECT_GT(countFlaws(prior->siblings, *bodyWith(2)), 0U);
}

TEST_F(ReviewTest, ReadsNoLocalBeforeItIsSet) {
  prepare("I", {"?\?h;", "int n; $$ = n + $1;", "int n; n = $1; $$ = n + n;"});
  EXPECT_GT(countFlaws(prior->siblings, *bodyWith(1)), 0U);
  EXPECT_EQ(countFlaws(prior->siblings, *bodyWith(2)), 0U);
}

} // namespace
} // namespace yf::prior
