#include "prior/Habits.h"
#include "prior/Synonyms.h"

#include "analysis/Fixture.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

class HabitsTest : public analysis::AnalysisTest {
protected:
  /// The code is the answer for the hole of a rule with these symbols.
  void prepare(const std::string &symbols, const std::string &code) {
    const std::string rules = "e: " + symbols + " 'a' { ?\?h; } | " + symbols + " 'b' { " + code +
                              " } | OP I I { $$ = two($1, $2, $3); };\n";
    analyzeText(R"(%{
int yylex(void);
void yyerror(const char *);
enum shade { LIGHT, DARK };
int paint(enum shade shade), one(int tag, int a), two(int tag, int a, int b);
%}
%union { int number; }
%token <number> I OP
%token DARK_WORD
%type <number> e
%%
)" + rules + "%%\nint yylex(void) { return 0; }\n");
    catalog = std::make_unique<components::Catalog>(*sketch);
    Trees actions = catalog->actions;
    answer = withoutOrigins(std::exchange(actions[1], makeTree(catalog->store.block())));
    model = std::make_unique<GrammarModel>(*catalog, actions);
    site = components::siteOf(*catalog, sketch->holes[0]);
    siblings = std::make_unique<Siblings>(*model, site, Weights::fitted());
  }

  bool breaches(Feature feature) const {
    return llvm::any_of(findBreaches(*siblings, *site.actionWith(answer)),
                        [&](const Breach &breach) { return breach.feature == feature; });
  }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<GrammarModel> model;
  components::Site site;
  std::unique_ptr<Siblings> siblings;
  TreePtr answer;
};

TEST_F(HabitsTest, ATagThatASymbolCarriesWantsItsNumberOfOperands) {
  prepare("OP I", "$$ = one($1, $2);");
  EXPECT_TRUE(breaches(Feature::TagOutOfPlace));
}

TEST_F(HabitsTest, SuchATagMayBePadded) {
  prepare("OP I", "$$ = two($1, $2, 0);");
  EXPECT_FALSE(breaches(Feature::TagOutOfPlace));
}

TEST_F(HabitsTest, AnUnrelatedEnumeratorIsBetterAPlainNumber) {
  prepare("'+'", "$$ = DARK;");
  const Tree &store = *answer->children[0];
  const Template *better = findBetterName(*siblings, store, *store.children[1]);
  ASSERT_NE(better, nullptr);
  EXPECT_EQ(better->name, "1");
}

TEST_F(HabitsTest, AnEnumeratorStaysIfTheRuleNamesIt) {
  prepare("DARK_WORD", "$$ = DARK;");
  EXPECT_FALSE(breaches(Feature::WorseNamedSynonym));
}

TEST_F(HabitsTest, AnEnumeratorStaysWhereItsEnumIsWanted) {
  prepare("'+'", "$$ = paint(DARK);");
  EXPECT_FALSE(breaches(Feature::WorseNamedSynonym));
}

} // namespace
} // namespace yf::prior
