#include "Fixture.h"

#include "analysis/Expression.h"
#include "code/Evaluate.h"

namespace yf::analysis {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;
using testing::UnorderedElementsAre;

const char *const nodes = R"(
typedef struct { double v, d; } dual;
typedef struct Node { int kind; union { long n; char *s; } value; struct Node *next; } Node;
enum reg { R1 = 1, R2 };
#define NIL ((Node *)0)
#define PUSH(x) (stack[depth++] = (x))
#define LOAD(r, x) do { load(r, x); } while (0)
#define BUMP(x) ((x)++)
#define TWICE(x) ((x) * 2)
#define LIMIT (4 * 8)
long stack[8]; int depth; Node *root; dual pair;
Node *mk(int, Node *); void load(enum reg, short); void free_node(Node *); int pop(void);
_Noreturn void die(const char *); double sin(double);
)";

std::vector<std::string> constantNames(const Sketch &sketch) {
  std::vector<std::string> names;
  for (const NamedConstant &constant : sketch.constants)
    names.push_back(constant.term->name);
  return names;
}

TEST_F(AnalysisTest, TypesHolesByContext) {
  analyzeAction(nodes, R"({
    $$ = ??target($2); pair.v += ??compound($1); unsigned char byte = ??initial($1);
    pair = (dual){??field($1), .d = ??designated()}; load(??reg(), ??parameter($2));
    if (!??negated($1) || ??operand($2)) ??statement($1);
    root = $1 ? ??arm($1) : NIL; $$ = (int)??cast($1, $2) + ??arithmetic($1, 2L) * ??bare();
    printf("%*ld %s %f", 3, ??wide($1), ??text(), ??real($1)); $$ = ??stated<float>(byte);
    $$ = ??outer(??inner($1, $2)); $$ = ??implicit; $$ = ??owner(root)->kind; PUSH(??pushed($1));
    pair.d = $2 * ??factor(); })");
  const std::pair<const char *, const char *> expected[] = {{"target", "int(double)"},
                                                            {"compound", "double(int)"},
                                                            {"initial", "unsigned char(int)"},
                                                            {"field", "double(int)"},
                                                            {"designated", "double()"},
                                                            {"reg", "enum reg()"},
                                                            {"parameter", "short(double)"},
                                                            {"negated", "bool(int)"},
                                                            {"operand", "bool(double)"},
                                                            {"statement", "void(int)"},
                                                            {"arm", "Node *(int)"},
                                                            {"cast", "double(int, double)"},
                                                            {"arithmetic", "long(int, long)"},
                                                            {"wide", "long(int)"},
                                                            {"text", "const char *()"},
                                                            {"real", "double(int)"},
                                                            {"stated", "float(unsigned char)"},
                                                            {"outer", "int(double)"},
                                                            {"inner", "double(int, double)"},
                                                            {"implicit", "int(int, double)"},
                                                            {"owner", "Node *(Node *)"},
                                                            {"pushed", "long(int)"},
                                                            {"factor", "double()"}};
  for (const auto &[name, type] : expected)
    EXPECT_EQ(signature(name), type) << name;
}

TEST_F(AnalysisTest, ReconcilesTheUsesOfOneName) {
  analyzeAction(nodes, "{ $$ = ??f($1); pair.v = ??f($2); }");
  EXPECT_EQ(signature("f"), "double(double)");
  EXPECT_THAT(failureOf([&] { analyzeAction(nodes, "{ $$ = ??f($1); root = ??f($1); }"); }),
              HasSubstr("??f has the type 'Node *' here"));
  EXPECT_THAT(failureOf([&] { analyzeAction(nodes, "{ $$ = ??f($1) + ??f($1, $1); }"); }),
              HasSubstr("??f has 2 arguments here"));
}

TEST_F(AnalysisTest, ListsFieldsAndExtraParameters) {
  options.use = {"depth"};
  analyzeAction(nodes, "{ ??s(pair, $1 + 1); $$ = ??e(root); mk(0, root); }");
  EXPECT_THAT(inputs("e"),
              ElementsAre("#0", "depth", "#0->kind", "#0->next", "#0->value.n", "#0->value.s"));
  EXPECT_THAT(inputs("s"), IsSupersetOf({"#0=", "#1", "$$=", "depth=", "root", "#0.d=", "#0.v="}));
  EXPECT_EQ(hole("e").inputs[5].field.bitOffset, 64U);
}

TEST_F(AnalysisTest, LooksIntoNoGlobalWhenAnotherIsAvoided) {
  options.avoid = {"pair"};
  analyzeAction((nodes + std::string("void show(dual);")).c_str(),
                "{ $$ = ??e($1); mk(0, root); show(pair); }");
  EXPECT_THAT(inputs("e"), ElementsAre("#0", "root"));
}

TEST_F(AnalysisTest, GathersComponents) {
  options.use = {"TWICE", "pop"};
  analyzeAction(nodes, R"({ root = mk('+', root); LOAD(R2, LIMIT); BUMP(depth); free_node(root);
    if ($1) { yyerror("a\tb"); YYABORT; } if (sin($2) > 1) die("no"); $$ = ??h($1); })");
  EXPECT_THAT(functions(),
              UnorderedElementsAre("mk Node *(int, Node *)", "LOAD void(enum reg, short)",
                                   "die void(const char *)", "TWICE int(int)", "pop int()"));
  EXPECT_THAT(constantNames(*sketch), IsSupersetOf({"I", "'+'", "R1", "R2", "LIMIT", R"("a\tb")"}));
  EXPECT_EQ(sketch->nullFor(sketch->functions[0].result), "NIL");
  EXPECT_EQ(sketch->nullFor(sketch->literalType), "NULL");
  EXPECT_THAT(sketch->math, ElementsAre(mathFunctionNamed("sin")));
}

TEST_F(AnalysisTest, ExplainsBadInput) {
  const auto messageFor = [&](const char *prologue, const char *action) {
    return failureOf([&] { analyzeAction(prologue, action); });
  };
  EXPECT_THAT(messageFor("", "{ $$ = ??h($1, nothing); }"),
              HasSubstr("g.y:12.23: error: use of undeclared identifier 'nothing'"));
  EXPECT_THAT(messageFor("", "{\n#ifdef OFF\n$$ = ??h($1);\n#endif\n}"),
              HasSubstr("??h is in an #if branch that is not compiled"));
  EXPECT_THAT(messageFor(nodes, "{ $$ = ??f(??g(root, pair)); }"),
              HasSubstr("cannot tell the type"));
  EXPECT_THAT(messageFor("#include \"absent.h\"", "{ $$ = ??h(absent); }"), HasSubstr("absent.h"));
  // Only GCC has nested functions.
  EXPECT_EQ(messageFor("int f(void) { int g(void) { return 1; } return g(); }", "{ $$ = ??h; }"),
            "no failure");
  options.use = {"lood"};
  EXPECT_THAT(messageFor(nodes, "{ ??h; }"), HasSubstr("Did you mean 'load'?"));
}

TEST_F(AnalysisTest, ReadsEachKindOfValueTypeAndSkeleton) {
  const std::string typed = "%token <long> N\n%type <long> s\n", untyped = "%token N\n";
  for (const std::string &declarations :
       {"%define api.value.type union\n%define api.pure full\n%define api.prefix {p_}\n" + typed,
        "%define api.value.type {long}\n%define api.push-pull push\n%locations\n" + untyped,
        "%{\n#define YYSTYPE long\n%}\n%glr-parser\n" + untyped,
        "%skeleton \"glr.cc\"\n%glr-parser\n%header\n%define api.value.type {long}\n" + untyped}) {
    analyzeText(declarations + "%%\ns: N[a] N { $$ = ??h($a, $2) + ??k; };\n%%\n" +
                "int yylex(void) { return 0; }\n");
    EXPECT_EQ(signature("h"), "long(long, long)") << declarations;
    EXPECT_EQ(signature("k"), "long(long, long)") << declarations;
  }
}

TEST_F(AnalysisTest, ReadsVariantsAndMoveOnlyValues) {
  analyzeText(R"(%language "c++"
%define api.value.type variant
%define api.value.automove
%parse-param {Driver &driver}
%code requires {
#include <memory>
#include <string>
enum class Kind { Add, Sub };
struct Node { Node(Kind, std::unique_ptr<Node>); };
using Ptr = std::unique_ptr<Node>;
struct Driver { void set(long); std::string name; };
Ptr leaf(const std::string &);
}
%token <std::string> NAME
%type <Ptr> e
%type <std::string> s
%%
s: e NAME { $$ = ??text($2) + "!"; driver.set(??size());
  auto local = ??deduced(1L); driver.set(??after(local)); };
e: NAME { $$ = leaf(??name($1)); }
 | '+' e { $$ = std::make_unique<Node>(Kind::Add, $2); }
 | '-' e { $$ = ??negate($2); }
 | '*' e { $$ = Ptr(new Node(??kind(), $2)); };
%%
int yylex(yy::parser::value_type *) { return 0; }
)",
              "g.yy");
  EXPECT_EQ(signature("text"), "std::string(std::string)");
  EXPECT_EQ(signature("name"), "std::string(std::string)");
  EXPECT_EQ(signature("size"), "long()");
  EXPECT_EQ(signature("kind"), "Kind()");
  EXPECT_EQ(signature("after"), "long(long)");
  EXPECT_TRUE(hole("negate").result->isMoveOnly);
  EXPECT_THAT(inputs("size"), ElementsAre("driver", "driver.name"));
  EXPECT_THAT(
      functions(),
      Contains("std::make_unique<Node> std::unique_ptr<Node>(Kind, std::unique_ptr<Node>)"));
  EXPECT_THAT(functions(), Not(Contains(HasSubstr("driver.set"))));
  EXPECT_THAT(constantNames(*sketch), IsSupersetOf({"token::NAME", "Kind::Sub"}));
}

TEST_F(AnalysisTest, ReadsArithmeticAndRanges) {
  analyzeAction(nodes,
                "{\r\n /* a */ $$ = ($1 /* b */ + LIMIT) /$1 - (int)sin(pop()) ;\r\n depth++; }");
  const Syntax &statement = sketch->actions[0].children[0];
  EXPECT_EQ(sketch->grammar.file->slice(statement.range),
            "$$ = ($1 /* b */ + LIMIT) /$1 - (int)sin(pop()) ;");
  const Syntax &value = statement.children[0].children[1];
  const Arithmetic arithmetic = readArithmetic(value).value();
  ASSERT_EQ(arithmetic.leaves.size(), 3U);
  EXPECT_EQ(sketch->grammar.file->slice(arithmetic.leaves[2]->range), "pop()");
  const Word inputs[] = {8, 4, 0};
  EXPECT_EQ(evaluateNumber(*arithmetic.term, inputs), Word(10));
  EXPECT_TRUE(hasSideEffects(value));
  EXPECT_FALSE(hasSideEffects(value.children[0]));
  EXPECT_FALSE(readArithmetic(value.children[0].children[1]));
}

TEST_F(AnalysisTest, TypesTheSymbolsOfEachRule) {
  analyzeAction(nodes, "");
  EXPECT_EQ(signature(sketch->ruleTypes[1].result, sketch->ruleTypes[1].symbols),
            "int(int, double)");
}

} // namespace
} // namespace yf::analysis
