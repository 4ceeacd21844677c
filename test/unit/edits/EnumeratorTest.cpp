#include "edits/Enumerator.h"

#include "analysis/Fixture.h"
#include "code/PrintTree.h"
#include "prior/Borrowing.h"
#include "prior/Derivation.h"
#include "prior/Flaws.h"
#include "prior/Review.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::edits {
namespace {

using namespace prior;
using testing::Contains;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class EnumeratorTest : public analysis::AnalysisTest {
protected:
  void prepare(const std::string &rules) {
    analyzeText(R"(%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *);
enum kind { ADD, SUB, MUL, NEG };
struct node { enum kind kind; struct node *left, *right; char *name; };
struct node *binary(enum kind kind, struct node *left, struct node *right);
struct node *named(const char *name), *tagged(int tag);
struct node *saved(struct node *tree) { system("sync"); return tree; }
%}
%union { struct node *node; char *text; int number; }
%token <text> NAME
%type <node> e
%left '+' '-'
%left '*'
%%
e: NAME { $$ = named($1); free($1); }
 | e '+' e { $$ = binary(ADD, $1, $3); }
 | e '-' e { $$ = binary(SUB, $1, $3); }
)" + rules + " ;\n%%\nint yylex(void) { return 0; }\n");
    catalog = std::make_unique<components::Catalog>(*sketch);
    model = std::make_unique<GrammarModel>(*catalog, catalog->actions);
    site = components::siteOf(*catalog, sketch->holes[0]);
    prior = std::make_unique<Prior>(*model, site, Prior::Settings());
  }

  std::vector<Candidate> firstCandidates(size_t count,
                                         const PatternSet &patterns = PatternSet::stock()) {
    Enumerator enumerator(*prior, patterns);
    enumerator.addFill();
    enumerator.workLeft = SIZE_MAX;
    std::vector<Candidate> candidates;
    for (std::optional<Candidate> next; candidates.size() < count && (next = enumerator.next());)
      candidates.push_back(*next);
    return candidates;
  }

  std::vector<std::string> firstTexts(size_t count) {
    std::vector<std::string> texts;
    const Hole &hole = sketch->holes[0];
    for (const Candidate &each : firstCandidates(count))
      if (countParts(*each.tree, Template::Kind::Computed) == 0)
        texts.push_back(
            rewrite::describeTerm(*sketch, hole, *makeCompiled(hole.result, each.tree)));
    return texts;
  }

  /// The reference: every way to finish the draft within the bound, depth first.
  void listAll(const Draft &draft, float cost, float bound, std::map<uint64_t, float> &costs) {
    if (const TreePtr &tree = draft.result()) {
      if (countFlaws(prior->siblings, *draft.task->apply(tree)) == 0) {
        cost += review(prior->siblings, draft.task->apply(tree));
        float &least = costs.try_emplace(tree->hash, cost).first->second;
        least = std::min(least, cost);
      }
      return;
    }
    // Without this, a statement that is nearly free could be repeated for ever.
    if (const TreePtr begun = draft.statementsSoFar();
        begun && countLastingFlaws(prior->siblings, *draft.task->apply(begun)) > 0)
      return;
    for (const Option &option : prior->menu(draft.place(), draft.usage)->all())
      if (cost + option.cost < bound)
        listAll(draft.choose(option), cost + option.cost, bound, costs);
  }

  void expectAgreementWithReference() {
    const std::vector<Candidate> candidates = firstCandidates(300, PatternSet());
    ASSERT_EQ(candidates.size(), 300U);
    const float tolerance = 1e-3F, bound = candidates.back().cost;
    const Task task = fillTask(*prior);
    std::map<uint64_t, float> costs;
    listAll(Draft(*prior, task), 0, bound + tolerance, costs);
    for (const Candidate &copy : findBorrowed(prior->siblings)) {
      const float cost = copy.cost + review(prior->siblings, task.apply(copy.tree));
      float &least = costs.try_emplace(copy.tree->hash, cost).first->second;
      least = std::min(least, cost);
    }
    float previous = 0;
    for (const Candidate &candidate : candidates) {
      ASSERT_EQ(costs.count(candidate.tree->hash), 1U);
      EXPECT_NEAR(costs[candidate.tree->hash], candidate.cost, tolerance);
      EXPECT_GE(candidate.cost, previous - tolerance);
      previous = candidate.cost;
      costs.erase(candidate.tree->hash);
    }
    for (const auto &skipped : costs)
      EXPECT_GE(skipped.second, bound - tolerance);
  }

  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<GrammarModel> model;
  components::Site site;
  std::unique_ptr<Prior> prior;
};

TEST_F(EnumeratorTest, ListsExpressionsAsAnExhaustiveSearchRanksThem) {
  prepare("| e '*' e { $$ = ?\?h($1, $3); }");
  expectAgreementWithReference();
}

TEST_F(EnumeratorTest, ListsStatementsAsAnExhaustiveSearchRanksThem) {
  prepare("| e '.' NAME { ?\?h($$, $1, $3); }");
  expectAgreementWithReference();
}

TEST_F(EnumeratorTest, FollowsTheSiblingsWithTheConstantThatIsLeft) {
  prepare("| e '*' e { $$ = ?\?h($1, $3); }");
  EXPECT_EQ(firstTexts(1)[0], "binary(MUL, $1, $3)");
}

TEST_F(EnumeratorTest, GivesEachKindOfOptionAShareOfOneProbability) {
  prepare("| e '*' e { $$ = binary(MUL, $1, ?\?h($3)); }");
  const Task task = fillTask(*prior);
  std::map<Template::Kind, float> shares;
  float total = 0;
  for (const Option &option : prior->menu(task.place, task.usage)->all()) {
    shares[option.form->kind] += std::exp(-option.cost);
    total += std::exp(-option.cost);
  }
  EXPECT_NEAR(total, 1, 0.01);
  EXPECT_GT(shares[Template::Kind::Value], 0.5);
  for (const auto kind : {Template::Kind::Call, Template::Kind::Field, Template::Kind::Operator})
    EXPECT_GT(shares[kind], 0.001);
}

TEST_F(EnumeratorTest, StillListsWhatIsFinishedWhenItsWorkRunsOut) {
  prepare("| e ',' e ',' e ',' e ',' e ',' e { $$ = ?\?h($1, $3, $5, $7, $9, $11); }");
  Enumerator enumerator(*prior);
  enumerator.addFill();
  enumerator.workLeft = 30;
  EXPECT_TRUE(enumerator.next());
}

TEST_F(EnumeratorTest, StillListsRewritesWhenItsWorkRunsOut) {
  prepare("| e '*' e { ?\?h($$, $1, $3); }");
  Enumerator enumerator(*prior);
  enumerator.addEditsOf(firstCandidates(1)[0].tree, true);
  enumerator.workLeft = 1;
  size_t count = 0;
  while (enumerator.next())
    ++count;
  EXPECT_GT(count, 1U);
}

TEST_F(EnumeratorTest, NeverReadsAResultThatNothingHasSet) {
  prepare("| '_' { ?\?h; }");
  const std::vector<std::string> texts = firstTexts(300);
  EXPECT_THAT(texts, Contains(HasSubstr("$$->")));
  EXPECT_THAT(texts, Not(Contains(testing::StartsWith("$$->"))));
}

TEST_F(EnumeratorTest, NeverOverwritesAResultThatNothingHasRead) {
  prepare("| e '*' e { ?\?h($$, $1, $3); }");
  const std::vector<std::string> texts = firstTexts(1000);
  EXPECT_THAT(texts, Contains(ContainsRegex(R"(^\$\$ = [^;]*; \$\$ = [^;]*\$\$)")));
  EXPECT_THAT(texts, Not(Contains(ContainsRegex(R"(^\$\$ = [^;]*; \$\$ = ([^;$]|\$[0-9])*;)"))));
}

TEST_F(EnumeratorTest, NeverComputesWithTheResultOfAPrint) {
  prepare("| '@' { putchar('@'); $$ = tagged('@'); } | '#' { ?\?h; }");
  const std::vector<std::string> texts = firstTexts(1000);
  EXPECT_THAT(texts, Contains("putchar('#'); $$ = tagged('#')"));
  EXPECT_THAT(texts, Not(Contains(HasSubstr("(putchar("))));
}

TEST_F(EnumeratorTest, GivesEachDecisionProbabilitiesThatSumToOne) {
  prepare("| e '.' NAME { ?\?h($$, $1, $3); }");
  const Task task = fillTask(*prior);
  Draft draft(*prior, task);
  for (int step = 0; step < 20 && !draft.result(); ++step) {
    double total = 0;
    for (const Option &option : prior->everyOption(draft.place(), draft.usage))
      total += std::exp(-option.cost);
    EXPECT_NEAR(total, 1, 1e-3);
    draft = draft.choose(prior->menu(draft.place(), draft.usage)->all()[0]);
  }
}

TEST_F(EnumeratorTest, NeverCallsAFunctionThatStartsAProcess) {
  prepare("| '(' e ')' { $$ = ?\?h($2); }");
  EXPECT_THAT(catalog->harmful, Contains("saved"));
  EXPECT_THAT(firstTexts(500), Not(Contains(HasSubstr("saved("))));
}

TEST_F(EnumeratorTest, CallsSuchAFunctionOnRequest) {
  options.use = {"saved"};
  prepare("| '(' e ')' { $$ = ?\?h($2); }");
  EXPECT_THAT(firstTexts(5), Contains("saved($2)"));
}

TEST_F(EnumeratorTest, AShorterFormOfARuleBorrowsItsActionWithADefault) {
  prepare("| '#' { $$ = tagged($<number>1); } | e '*' { $$ = ??h($1); }");
  std::vector<std::string> texts;
  for (const Candidate &each : findBorrowed(prior->siblings))
    texts.push_back(TreePrinter({}, {}).print(*each.tree).text);
  EXPECT_THAT(texts, Contains("binary(SUB, NULL, $1)"));
  EXPECT_THAT(texts, Contains("binary(ADD, $1, tagged(1))"));
}

} // namespace
} // namespace yf::edits
