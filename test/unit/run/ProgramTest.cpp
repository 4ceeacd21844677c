#include "run/Program.h"

#include "support/Files.h"

#include <gmock/gmock.h>

using namespace yf;
using namespace yf::run;
using testing::ElementsAre;

namespace {

using Answer = std::function<std::optional<Value>(HoleCall &)>;

struct Script : Responder {
  explicit Script(Answer onHole = {}) : onHole(std::move(onHole)) {}
  std::optional<Value> answer(HoleCall &call) override { return onHole(call); }
  bool watchesExpressions() const override { return bool(onKnown); }
  std::optional<Word> override(unsigned known, const std::vector<Word> &inputs) override {
    return onKnown(known, inputs);
  }

  Answer onHole;
  std::function<std::optional<Word>(unsigned, const std::vector<Word> &)> onKnown;
};

const std::string cPrologue = R"(%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { fputs(message, stderr); }
%}
)";
const std::string characterLexer = R"(%%
int yylex(void) { int c = getchar(); return c == '\n' || c == EOF ? 0 : c; }
)";

struct Built {
  explicit Built(const std::string &text, const std::string &name = "parser.y",
                 const analysis::AnalysisOptions &options = {})
      : job(JobOptions{Log::Level::Quiet, 300, 2, YACC_FILL_DATA_DIR}) {
    const std::string path = job.makeDirectory("source") + "/" + name;
    writeFile(path, text);
    Grammar grammar = readGrammar(job, readFile(path), {}, false);
    builder = build::makeBuilder(job, grammar, {});
    sketch = analysis::analyze(job, std::move(grammar), *builder, options);
    program = std::make_unique<Program>(job, *sketch, *builder);
  }

  Run run(const std::string &input, Script script, const RunOptions &options = {}) const {
    return program->run({input + "\n"}, script, options);
  }

  unsigned input(const HoleCall &call, unsigned parameter, const std::string &path) const {
    const auto &inputs = sketch->holes[call.hole].inputs;
    for (unsigned i = 0; i < inputs.size(); ++i)
      if (inputs[i].parameter == parameter && inputs[i].path == path)
        return i;
    throw std::runtime_error("no input " + path);
  }

  Job job;
  std::unique_ptr<build::Builder> builder;
  std::unique_ptr<Sketch> sketch;
  std::unique_ptr<Program> program;
};

class Skeletons : public testing::TestWithParam<const char *> {};

TEST_P(Skeletons, TraceReductionsTokensAndErrors) {
  const std::string declarations = GetParam();
  const bool isCxx = declarations.find(".cc") != std::string::npos;
  const std::string rules = "%%\ns: list 'z' { printf(\"%d\", ?\?h($1) + twice(0)); } ;\n"
                            "list: 'a' { $$ = 1; } | list 'a' | list 'b' { YYABORT; } ;\n%%\n";
  const Built built(
      declarations + "\n%code {\n#include <stdio.h>\nint yylex(" + (isCxx ? "int *" : "void") +
          ");\nvoid yyerror(const char *m) { (void)m; }\nint twice(int n) { return 2 * n; }\n}\n" +
          rules + "int yylex(" + (isCxx ? "int *" : "void") +
          ") { int c = getchar(); return c == '\\n' ? 0 : c; }\n" +
          (isCxx ? "void yy::parser::error(const std::string &) {}\n"
                   "int main() { return yy::parser().parse(); }\n"
                 : ""),
      isCxx ? "parser.yy" : "parser.y");
  const Script script([](HoleCall &) { return Value{42}; });
  RunOptions options;
  options.wantsTokens = true;

  const run::Run run = built.run("aaz", script, options);
  EXPECT_EQ(run.process.output, "42");
  EXPECT_THAT(run.reductions, ElementsAre(2, 3, 1));
  std::string tokens;
  for (const int symbol : run.tokens)
    tokens += built.sketch->grammar.symbols[symbol].name;
  EXPECT_EQ(tokens, "'a''a''z'$end");
  EXPECT_TRUE(run.wasTraced);
  EXPECT_FALSE(run.hadSyntaxError);
  EXPECT_TRUE(built.run("z", script).hadSyntaxError);
  EXPECT_FALSE(built.run("ab", script).hadSyntaxError);

  options.onlyLexesFrom = 2;
  const run::Run lexed = built.run("a@az", script, options);
  ASSERT_EQ(lexed.tokens.size(), 5U);
  EXPECT_EQ(lexed.byToken.lexemes[1].code, '@');
  EXPECT_EQ(lexed.byToken.lexemes[3].code, 'z');
  EXPECT_THAT(lexed.byToken.parseStarts, ElementsAre(0));
  options.onlyLexesFrom = 0;
  EXPECT_THAT(built.run("aa@z", script, options).byToken.refused, ElementsAre(2));
  EXPECT_FALSE(built.run("ab", script, options).last.rule);
}

INSTANTIATE_TEST_SUITE_P(Program, Skeletons,
                         testing::Values("%define parse.error verbose %define parse.lac full",
                                         "%define api.push-pull both", "%glr-parser",
                                         "%skeleton \"lalr1.cc\"", "%skeleton \"glr.cc\"",
                                         "%skeleton \"glr2.cc\""));

TEST(Program, ReadsAndAssigns) {
  const Built built(cPrologue + R"(%{
struct node { int val; unsigned flag : 3; const char *name; };
static struct node one = {-7, 5, "one"}, *wild = (struct node *)8;
static char buffer[] = "text";
%}
%%
s: 'r' { printf("%d %d\n", ??read(&one, wild, buffer, // a comment
                                  one.flag), __LINE__); }
 | 'w' { register int r = 1; struct node *p = &one; ??store(r, one.flag, p);
         printf("%d %d %d\n", r, one.flag, one.val); }
 | 'l' { while (??again<int>()) continue; }
 | 'x' { printf("%d", wild->val); } ;
)" + characterLexer);

  const Script reads([&](HoleCall &call) {
    EXPECT_EQ(call.input(built.input(call, 0, "->val"))->word, Word(-7));
    EXPECT_EQ(call.input(built.input(call, 0, "->flag"))->word, 5U);
    EXPECT_NE(call.input(built.input(call, 0, "->name"))->word, 0U);
    EXPECT_FALSE(call.input(built.input(call, 1, "->val")));
    EXPECT_NE(call.input(2)->word, 0U);
    return call.input(3);
  });
  EXPECT_EQ(built.run("r", reads).process.output, "5 14\n");

  const Script stores([&](HoleCall &call) {
    EXPECT_TRUE(call.assign(0, {4}) && call.assign(1, {2}));
    EXPECT_TRUE(call.assign(built.input(call, 2, "->val"), {6}));
    EXPECT_EQ(call.input(0)->word, 4U);
    return Value();
  });
  EXPECT_EQ(built.run("w", stores).process.output, "4 2 6\n");

  const run::Run crashed = built.run("x", reads);
  EXPECT_EQ(crashed.process.end, ProcessResult::End::Signalled);
  EXPECT_THAT(crashed.reductions, ElementsAre(4));

  EXPECT_EQ(
      built.run("l", Script([](HoleCall &) { return Value{1}; }), {RunOptions::Purpose::Search})
          .process.end,
      ProcessResult::End::TimedOut);
  EXPECT_EQ(built.run("r", Script([](HoleCall &) { return std::nullopt; })).process.end,
            ProcessResult::End::Stopped);
  EXPECT_EQ(built.run("w", stores).process.output, "4 2 6\n");
  EXPECT_EQ(built.job.costs.searchRuns, 1U);
  EXPECT_EQ(built.job.costs.builds, 1U);
}

TEST(Program, WatchesKnownExpressionsWithoutChangingThem) {
  const Built built(cPrologue + R"(%{
static int total = 10, calls, *nowhere;
static int next(void) { return ++calls; }
%}
%%
s: 'a' { total += ??h<int>() * 2;
         if (nowhere && *nowhere) total = 0;
         printf("%d %d", total, next() - next() * 3); } ;
)" + characterLexer);
  Script script([](HoleCall &) { return Value{4}; });
  EXPECT_EQ(built.run("a", script).process.output, "18 -5");

  std::vector<Word> values;
  script.onKnown = [&](unsigned known, const std::vector<Word> &inputs) {
    const WatchedExpression &expression = built.program->watchedExpressions()[known];
    values.push_back(*evaluateNumber(*expression.term, inputs.data()));
    return values.size() == 1 ? std::optional<Word>(77) : std::nullopt;
  };
  EXPECT_EQ(built.run("a", script).process.output, "77 -5");
  EXPECT_THAT(values, ElementsAre(18, 0, Word(-5)));
}

} // namespace
