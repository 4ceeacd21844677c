#include "judge/Judge.h"

#include "analysis/Fixture.h"
#include "components/Site.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::judge {
namespace {

class JudgeTest : public analysis::AnalysisTest {
protected:
  void SetUp() override {
    analyzeText(R"(%{
#include <stdio.h>
int yylex(void);
enum { PLUS = 7, MINUS = 300 };
#define ALSO_PLUS 7
static void show(int sign, int left) { printf("%d %d\n", sign, left); }
%}
%union { int n; }
%token <n> NUM
%%
line: NUM NUM { ?)"
                R"(?h($1, $2); } | NUM { show(PLUS, $1); } ;
%%
int yylex(void) { return scanf("%d", &yylval.n) == 1 ? NUM : 0; }
)");
    catalog = std::make_unique<components::Catalog>(*sketch);
    program = std::make_unique<run::Program>(job, *sketch, *builder);
    context.emplace(SearchContext{job, *sketch, *program, {}});
    judge.emplace(*context);
    program->compile({{0, run::treeOf(showing(named("PLUS"), 1)[0])},
                      {0, run::treeOf(showing(named("ALSO_PLUS"), 1)[0])}});
  }

  const Template &named(const std::string &name) const {
    return **llvm::find_if(catalog->store.all(), [&](auto *form) { return form->name == name; });
  }

  /// "show(constant, $position);"
  Completion showing(const Template &constant, int position) {
    const components::Site site = components::siteOf(*catalog, sketch->holes[0]);
    const TreePtr call =
        makeTree(named("show"), {makeTree(constant), makeTree(*site.values[position - 1])});
    return {makeCompiled(voidType(), makeTree(catalog->store.block(), {call}))};
  }

  Case &example(const std::string &input, const std::string &output) {
    Case &subject = cases.emplace_back(Case{{{input}, output}});
    subject.traced = run::runTrial(*program, *sketch, {}, subject.example.input);
    judge->noteTrace(subject);
    return subject;
  }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<run::Program> program;
  std::optional<SearchContext> context;
  std::optional<Judge> judge;
  std::deque<Case> cases;
};

TEST_F(JudgeTest, RunsOtherConstantsAndValuesWithNoBuild) {
  EXPECT_TRUE(judge->outcome(example("1 2", "300 2"), showing(named("MINUS"), 2)).passes());
  EXPECT_TRUE(
      judge->outcome(example("5 6", "-9 5"), showing(catalog->store.number(-9), 1)).passes());
  EXPECT_FALSE(judge->outcome(example("5 6", "7 5"), showing(named("PLUS"), 2)).passes());
  EXPECT_EQ(job.costs.builds, 1U);
}

TEST_F(JudgeTest, SpendsNoRunOnAnotherNameOrOnAnExampleThatMissesTheHole) {
  Case &reaching = example("1 2", "7 1"), &other = example("3", "7 3");
  EXPECT_TRUE(judge->outcome(reaching, showing(named("ALSO_PLUS"), 1)).passes());
  const size_t runs = job.costs.runs;
  EXPECT_TRUE(judge->outcome(reaching, showing(catalog->store.number(7), 1)).passes());
  EXPECT_TRUE(judge->outcome(other, showing(named("MINUS"), 2)).passes());
  EXPECT_EQ(job.costs.runs, runs);
}

TEST_F(JudgeTest, TriesFirstTheExampleThatHasRefuted) {
  Cases all = {&example("4 4", "7 4"), &example("10 20", "7 10")};
  const Case *telling = all[1];
  EXPECT_EQ(judge->refute(all, showing(named("PLUS"), 1)).subject, nullptr);
  EXPECT_EQ(judge->refute(all, showing(named("PLUS"), 2)).subject, telling);
  judge->sortMostTellingFirst(all);
  EXPECT_EQ(all[0], telling);
}

} // namespace
} // namespace yf::judge
