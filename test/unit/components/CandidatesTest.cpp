// What is listed for a grammar that has no action to learn from.
#include "analysis/Fixture.h"
#include "edits/Enumerator.h"

namespace yf::components {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::Not;

auto lists(const char *text) { return Contains(text); }
auto omits(const char *pattern) { return Not(Contains(ContainsRegex(pattern))); }

class CandidatesTest : public analysis::AnalysisTest {
protected:
  /// Each "@name" in the rules becomes an action that is a hole.
  void prepare(const std::string &declarations, const std::string &rules, const char *file) {
    std::string text = declarations + "\n%%\n";
    for (size_t i = 0; i < rules.size(); ++i)
      if (rules[i] == '@') {
        const size_t end = rules.find_first_of(" \n", i);
        text += "{ ?\?" + rules.substr(i + 1, end - i - 1) + "; }";
        i = end - 1;
      } else {
        text += rules[i];
      }
    analyzeText(text + "\n%%\n", file);
    catalog = std::make_unique<Catalog>(*sketch);
    model = std::make_unique<prior::GrammarModel>(*catalog, catalog->actions);
  }

  void prepareVariants(const std::string &code, const std::string &symbols,
                       const std::string &rules) {
    prepare(R"(%language "c++"
%define api.value.type variant
%define api.token.constructor
%code requires {
#include <memory>
#include <optional>
#include <string>
#include <vector>
)" + code + "}\n%code { yy::parser::symbol_type yylex(); }\n%token <std::string> NAME\n" +
                symbols,
            rules, "g.yy");
  }

  void prepareHierarchy(const std::string &settings) {
    prepareVariants(
        R"(
struct Expr { virtual ~Expr() = default; virtual int eval() const = 0; };
using ExprPtr = std::unique_ptr<Expr>;
struct Nil : Expr { int eval() const override; };
struct Sum : Expr { Sum(ExprPtr left, ExprPtr right); int eval() const override; };
struct Call : Expr { Call(std::string name, std::vector<ExprPtr> args); int eval() const override; };
void check(const ExprPtr &e);
)",
        settings + "%token NIL\n%nterm <ExprPtr> e\n%nterm <std::vector<ExprPtr>> args\n%left '+'",
        R"(top: e @top ;
e: NIL @nil | e[a] '+' e[b] @sum | NAME '(' args ')' @call | NAME @bare | '(' e ')' @group ;
args: e @first | args ',' e @next ;)");
  }

  std::vector<std::string> first(size_t count, const std::string &name) {
    const Site site = siteOf(*catalog, hole(name));
    prior::Prior prior(*model, site, prior::Prior::Settings());
    edits::Enumerator enumerator(prior);
    enumerator.addFill();
    std::vector<std::string> texts;
    for (std::optional<prior::Candidate> next; texts.size() < count && (next = enumerator.next());)
      if (countParts(*next->tree, Template::Kind::Computed) == 0)
        texts.push_back(
            rewrite::describeTerm(*sketch, hole(name), *makeCompiled(voidType(), next->tree)));
    return texts;
  }

  std::unique_ptr<Catalog> catalog;
  std::unique_ptr<prior::GrammarModel> model;
};

TEST_F(CandidatesTest, MovesWhatCannotBeCopied) {
  prepareHierarchy("");
  EXPECT_THAT(first(30, "top"), lists("check($1)"));
  EXPECT_THAT(first(30, "nil"), AllOf(lists("$$ = std::make_unique<Nil>()"), omits(R"(^\$\$->)")));
  EXPECT_THAT(first(100, "sum"),
              AllOf(lists("$$ = std::make_unique<Sum>(std::move($a), std::move($b))"),
                    omits(R"(move\(\$a\).*\$a[^ ])"), omits(R"(\+=|\+\+)")));
  EXPECT_THAT(first(30, "call"), lists("$$ = std::make_unique<Call>($1, std::move($3))"));
  EXPECT_THAT(
      first(50, "bare"),
      AllOf(lists("$$ = std::make_unique<Call>($1, std::vector<ExprPtr>())"), omits(R"(\{\})")));
  EXPECT_THAT(first(30, "group"), AllOf(lists("$$ = std::move($2)"), Not(lists("$$ = $2"))));
  EXPECT_THAT(first(50, "first"), AllOf(lists("$$.push_back(std::move($1))"),
                                        omits(R"(^\$\$ = .*\(\); \$\$\.push_back)"),
                                        omits(R"(^\$\$\.(back|front|pop_back))")));
  EXPECT_THAT(first(30, "next"), lists("$$ = std::move($1); $$.push_back(std::move($3))"));
}

TEST_F(CandidatesTest, LeavesTheMovesToAutomove) {
  prepareHierarchy("%define api.value.automove\n");
  EXPECT_THAT(first(30, "sum"), lists("$$ = std::make_unique<Sum>($a, $b)"));
  EXPECT_THAT(first(30, "next"),
              AllOf(lists("$$ = $1; $$.push_back($3)"), omits(R"(move\(\$[0-9]\))")));
}

TEST_F(CandidatesTest, BuildsAggregatesAndLibraryTypes) {
  prepareVariants(R"(
struct Host { std::string name; std::optional<std::string> user; bool isUp = true; };
using Ref = std::shared_ptr<const Host>;
Ref group(const std::string &name, std::vector<std::string> members);
)",
                  R"(%nterm <Host> host
%nterm <Ref> ref
%nterm <std::optional<std::string>> user
%nterm <std::pair<std::string, Host>> entry
%nterm <std::vector<std::string>> names)",
                  R"(top: entry | ref | '[' names ;
entry: NAME '=' host @entry ;
host: NAME user @host ;
user: %empty @none | ':' NAME @some ;
ref: '&' host @box | '(' NAME @empty | '(' NAME NAME @single ;
names: NAME | names NAME @next ;)");
  EXPECT_THAT(first(30, "entry"), lists("$$ = std::make_pair($1, $3)"));
  EXPECT_THAT(first(30, "host"), lists("$$ = Host{$1, $2}"));
  EXPECT_THAT(first(30, "none"), lists("$$ = std::nullopt"));
  EXPECT_THAT(first(30, "some"), AllOf(lists("$$ = $2"), omits(R"(\*\$2)")));
  EXPECT_THAT(first(100, "box"),
              AllOf(lists("$$ = std::make_shared<Host>($2)"), omits(R"(->[a-zA-Z]* = )")));
  EXPECT_THAT(first(100, "empty"),
              AllOf(lists("$$ = group($2, {})"), omits("^group"), omits("vector")));
  EXPECT_THAT(first(30, "single"), lists("$$ = group($2, {$3})"));
  EXPECT_THAT(first(30, "next"), lists("$$ = std::move($1); $$.push_back($2)"));
}

TEST_F(CandidatesTest, OffersTheOperatorsThatAClassDeclares) {
  prepareVariants(R"(
class Money { long cents; public: Money operator+(const Money &) const; friend Money operator*(Money, int); };
)",
                  "%token <Money> SUM\n%token <int> N\n%nterm <Money> e",
                  "e: SUM | e '+' SUM @add | e '*' N @scale ;");
  EXPECT_THAT(first(100, "add"), AllOf(lists("$$ = $1 + $3"), omits(" [-/] ")));
  EXPECT_THAT(first(100, "scale"), lists("$$ = $1 * $3"));
}

TEST_F(CandidatesTest, PassesACompoundLiteralAndStepsNoNode) {
  prepare(R"(%code requires {
struct span { int from, to; };
struct node { struct node *next; };
struct node *new_slice(struct span span);
int yylex(void);
void yyerror(const char *);
}
%union { struct node *node; int n; }
%token <n> N
%type <node> e)",
          "e: N ':' N @slice ;", "g.y");
  EXPECT_THAT(first(500, "slice"), AllOf(lists("$$ = new_slice((struct span){$1, $3})"),
                                         omits(R"((\$\$|next)\+\+)"), omits("^new_slice")));
}

} // namespace
} // namespace yf::components
