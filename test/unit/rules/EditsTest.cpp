#include "rules/Contrast.h"
#include "rules/Declarations.h"
#include "rules/Fixture.h"
#include "rules/Precedence.h"
#include "rules/Refusal.h"
#include "rules/Renumbering.h"
#include "rules/RuleEdits.h"
#include "rules/Screen.h"

namespace yf::rules {
namespace {

using testing::HasSubstr;
using Role = Sample::Role;

class EditsTest : public RulesTest {
protected:
  /// The grammar with the first edit that makes all of these parse.
  std::string mended(const std::string &text, const std::vector<std::string> &inputs) {
    const LrGrammar parser = read(text);
    Samples samples;
    for (const std::string &input : inputs)
      samples.push_back(
          {parses(parser, sentence(parser, input)) ? Role::Passing : Role::WronglyRefused,
           sentence(parser, input), samples.size()});
    return first(parser, samples, proposeForRefusals(job, parser, samples));
  }

  std::string first(const LrGrammar &parser, const Samples &samples, const Proposals &proposals) {
    const std::optional<Variant> variant = Screen(job, parser, samples, {}, proposals).next();
    return variant ? applyEdits(parser.grammar.file->text, variant->proposal.edits) : "";
  }
};

TEST_F(EditsTest, RestoresEachAlternativeOfALanguage) {
  const std::string whole = R"(%token 'w' 'p' '=' '[' ']' '-' '!' ',' '{' '}' 'i' 'r' 'x'
%left '+' '-'
%left '*'
%precedence NEG
%precedence '['
%%
stmts: %empty
  | stmts stmt
  ;
stmt: 'x' '=' expr ';'
  | 'p' list ';'
  | 'i' '(' expr ')' stmt
  | 'w' '(' expr ')' stmt
  | '{' stmts '}'
  ;
list: expr
  | list ',' expr
  ;
expr: 'n'
  | 'x'
  | expr '+' expr
  | expr '*' expr
  | expr '-' expr
  | '-' expr %prec NEG
  | expr '[' expr ']'
  | '(' expr ')'
  ;
)";
  const std::vector<std::string> inputs = {
      "x=n;",         "x=x+n*x;",      "x=(n-x)*-n;",
      "pn,x[n+x],n;", "i(x)x=n-n-x;",  "w(x+n){px;x=n;}",
      "{}",           "w(n)x=-x+(n);", "i(n+n)pn+x,(x);x=x[x];",
      "x=n+x;x=n;"};
  for (const std::string alternative :
       {"'i' '(' expr ')' stmt", "'w' '(' expr ')' stmt", "'{' stmts '}'", "list ',' expr", "'x'",
        "expr '*' expr", "'-' expr %prec NEG", "expr '[' expr ']'", "'(' expr ')'"}) {
    const std::string line = "  | " + alternative + "\n";
    EXPECT_THAT(mended(std::string(whole).erase(whole.find(line), line.size()), inputs),
                HasSubstr(line));
  }
}

TEST_F(EditsTest, AllowsALastSeparatorOnlyBeforeTheBracket) {
  EXPECT_THAT(mended("%%\ns: '[' list ']' { f($2, @3); } ;\nlist: 'n' | list ',' 'n' ;\n",
                     {"[n]", "[n,n]", "[n,]", "[n,n,]"}),
              HasSubstr("| '[' list ',' ']' { f($2, @4); }"));
}

TEST_F(EditsTest, PutsTheBarWhereTheGrammarDoes) {
  EXPECT_THAT(mended("%token 'c'\n%%\ns:\n  'a' 'n' |\n  'b' 'n'\n", {"an", "cn"}),
              HasSubstr("  'b' 'n' |\n  'c' 'n'\n"));
}

TEST_F(EditsTest, WidensASymbolInPlace) {
  EXPECT_EQ(
      mended("%%\ne: 'n' | '(' e ')' | '~' 'n' { $$ = ~$2; } ;\n", {"(n)", "~n", "~(n)", "~~n"}),
      "%%\ne: 'n' | '(' e ')' | '~' e { $$ = ~$2; } ;\n");
}

TEST_F(EditsTest, GivesANewOperatorItsUsualPrecedence) {
  EXPECT_THAT(mended("%token '/'\n%left '+'\n%left '*'\n%%\ne: 'n' | e '+' e | e '*' e ;\n",
                     {"n+n", "n/n", "n+n/n"}),
              HasSubstr("%left '*' '/'\n"));
}

TEST_F(EditsTest, PutsADeclaredPrecedenceToUse) {
  EXPECT_THAT(mended("%right '|'\n%left ','\n%%\nq: e | q '|' q ;\ne: 'n' | '[' e ']' ;\n",
                     {"n", "n|n", "[n]", "n,n"}),
              HasSubstr("q ',' q"));
}

TEST_F(EditsTest, LeadsToTheNonterminalsThatNothingReaches) {
  EXPECT_THAT(mended("%token '(' ')'\n%%\ns: '<' p '>' ;\np: 'n' | 'c' ;\ne: a | a '?' e ':' e ;\n"
                     "a: m | a '+' m ;\nm: u | m '*' u ;\nu: p | '-' u ;\n",
                     {"<n>", "<(-n)>"}),
              HasSubstr("'(' e ')'"));
}

TEST_F(EditsTest, OnlyNamesAnEditThatAddsAConflict) {
  const LrGrammar parser = read("%%\ne: 'n' | '-' e ;\n");
  const Samples samples = {{Role::WronglyRefused, sentence(parser, "nn")}};
  const Proposal juxtaposed{{RuleText(parser.grammar).addAfter(2, "e e")}};
  Screen screen(job, parser, samples, {}, {juxtaposed});
  EXPECT_FALSE(screen.next());
  EXPECT_TRUE(screen.conflicting);
}

TEST_F(EditsTest, KeepsExpectTrue) {
  const LrGrammar parser =
      read("%left '+'\n%expect 3 // known\n%%\ne: 'n' | e '+' e | e '-' e ;\n");
  const Samples samples = {{Role::Misread, sentence(parser, "n-n-n")}};
  EXPECT_THAT(first(parser, samples, proposePrecedenceEdits(parser, samples)),
              HasSubstr("%left '+' '-'\n%expect 0 // known\n"));
}

TEST_F(EditsTest, ShowsWhatAnEditChanges) {
  const std::vector<Contrast> contrasts =
      findContrasts(read("%left '<'\n%%\ne: 'n' | e '<' e ;\n"),
                    read("%nonassoc '<'\n%%\ne: 'n' | e '<' e ;\n"), {});
  ASSERT_EQ(contrasts.size(), 1U);
  EXPECT_EQ(contrasts[0].kind, Contrast::Kind::Refused);
  EXPECT_THAT(contrasts[0].tokens, testing::ElementsAre("'n'", "'<'", "'n'", "'<'", "'n'"));
}

TEST_F(EditsTest, RenumbersAfterAMidRuleAction) {
  const LrGrammar parser =
      read("%token N\n%%\ns: N '+' { enter(); } N '*' N { f($1, $3, $5, @5); } ;\n");
  const RuleText text(parser.grammar);
  const int rule = *findRule(parser.grammar, "s: N '+' N '*' N");
  EXPECT_TRUE(hasStaleReference(parser.grammar, rule));
  EXPECT_THAT(text.edited(rule, proposeRenumberings(text, rule).at(0).edits),
              HasSubstr("f($1, $4, $6, @6)"));
}

TEST_F(EditsTest, TakesATypeFromWhereTheValueGoes) {
  const LrGrammar parser = read(
      "%union { char *s; int n; }\n%token <n> N\n%%\ns: e { f($1); } ;\ne: N { $$ = $1; } ;\n");
  EXPECT_THAT(applyEdits(parser.grammar.file->text, proposeTypes(parser.grammar, {}).at(0).edits),
              HasSubstr("%token <n> N\n%type <n> e\n%%"));
}

} // namespace
} // namespace yf::rules
