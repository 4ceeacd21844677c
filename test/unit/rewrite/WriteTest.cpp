#include "analysis/Fixture.h"

#include "lock/Relock.h"

namespace yf::analysis {
namespace {

/// Builds a term over a hole's inputs.
using Recipe = std::function<TermPtr(const Terms &)>;

Recipe binary(Op op, size_t left = 0, size_t right = 1) {
  return [=](const Terms &in) { return makeOperation(op, {in[left], in[right]}); };
}
Recipe input(size_t index) {
  return [=](const Terms &in) { return in[index]; };
}

class WriteTest : public AnalysisTest {
protected:
  Completion complete(const Recipe &recipe) const {
    Completion completion;
    for (const Hole &each : sketch->holes) {
      Terms terms;
      for (const HoleInput &own : each.inputs)
        terms.push_back(makeInput(own.type, unsigned(terms.size())));
      const TermPtr term = recipe(terms);
      completion.push_back(each.isStatement() ? term : makeConversion(each.result, term));
    }
    return completion;
  }

  /// The action with the recipe in each hole.
  std::string fill(const std::string &action, const Recipe &recipe) {
    analyzeAction("int pop(void), runs(void), top; void push(int); struct P { int x; } **p;\n"
                  "#define BARE(x) x * 2\n#define SAFE(x) ((x) * 2)",
                  action);
    const std::string text =
        applyEdits(sketch->grammar.file->text, rewrite::fillEdits(*sketch, complete(recipe)));
    EXPECT_EQ(lock::relock(sketch->grammar.file->text, text), text) << "as its own lock";
    const size_t begin = sketch->grammar.actions[0].range.begin;
    return text.substr(begin, text.rfind(";\n%%") - begin);
  }

  Recipe pushes(const std::vector<size_t> &indices) {
    options.use = {"push"};
    return [=](const Terms &in) {
      Terms calls;
      for (const size_t index : indices)
        calls.push_back(makeCall(&sketch->functions.back(), {in[index]}));
      return makeSequence(calls);
    };
  }
};

TEST_F(WriteTest, UsesOnlyTheParenthesesNeeded) {
  EXPECT_EQ(fill("{ $$ = ??h($1, top); $$ = 2 * ??h($1, 1); $$ = ??h($1, 1) - ??h($1, 2); }",
                 binary(Op::Add)),
            "{ $$ = $1 + top; $$ = 2 * ($1 + 1); $$ = $1 + 1 - ($1 + 2); }");
  EXPECT_EQ(fill("{ $$ = ??h($1 + 1, 2); $$ = ??h(??h($1, 2), ??h(3, 4)); }", binary(Op::Multiply)),
            "{ $$ = ($1 + 1) * 2; $$ = $1 * 2 * (3 * 4); }");
  EXPECT_EQ(fill("{ $$ = BARE(??h($1, 1)) + SAFE(??h($1, 1)); }", binary(Op::Add)),
            "{ $$ = BARE(($1 + 1)) + SAFE($1 + 1); }");
  EXPECT_EQ(fill("{ $$ = ??h(*p); $$ = 1-??h(p[0]); }",
                 [](const Terms &in) { return makeOperation(Op::Negate, {in[1]}); }),
            "{ $$ = -(*p)->x; $$ = 1-(-p[0]->x); }");
}

TEST_F(WriteTest, KeepsConversionsTrue) {
  EXPECT_EQ(fill(R"({ printf("%d", ??h<int>($2, 2)); $$ = ??h($2, 3); })", binary(Op::Multiply)),
            R"({ printf("%d", (int)($2 * 2)); $$ = $2 * 3; })");
  EXPECT_EQ(fill("{ $2 = ??h($2, $2); $2 = ??h($1, $1); }", binary(Op::Divide)),
            "{ $2 = $2 / $2; $2 = (double)$1 / $1; }");
  EXPECT_EQ(fill("{ if (??h($1, top)) push(1); }", binary(Op::Multiply)),
            "{ if ($1 * top != 0) push(1); }");
  EXPECT_EQ(fill(R"({ printf("%f", ??k()); $2 = ??k(); })",
                 [](const Terms &) { return makeNumber(intType(), 2); }),
            R"({ printf("%f", 2.0); $2 = 2; })");
}

TEST_F(WriteTest, EvaluatesArgumentsOnceFromLeftToRight) {
  EXPECT_EQ(fill("{ push(??h(pop(), 2)); }", binary(Op::Multiply)), "{ push(pop() * 2); }");
  EXPECT_EQ(fill("{ push(??h(pop())); }", binary(Op::Multiply, 0, 0)),
            "{ int value = pop(); push(value * value); }");
  EXPECT_EQ(fill("{ if (runs()) push(??h(pop(), pop())); }", binary(Op::Subtract, 1, 0)),
            "{ if (runs()) { int first = pop(); int second = pop(); push(second - first); } }");
  EXPECT_EQ(fill("{ $$ = ??h(top, pop()); }", binary(Op::Add)),
            "{ int first = top; int second = pop(); $$ = first + second; }");
  EXPECT_EQ(
      fill("{ $$ = runs() && ??h(pop(), pop()); }", binary(Op::Less)),
      "{ int first; int second; $$ = runs() && (first = pop(), second = pop(), first < second); }");
  EXPECT_EQ(fill("{ $$ = ??h(pop(), $1); }", input(1)), "{ pop(); $$ = $1; }");
  EXPECT_EQ(fill("{ int value = 1, b = 2; $$ = ??h(value, b); }", input(0)),
            "{ int value = 1, b = 2; (void)b; $$ = value; }");
}

TEST_F(WriteTest, LeavesLinesWithoutHolesAlone) {
  EXPECT_EQ(
      fill("{\r\n  push(0);\r\n  while (??h(pop()))\r\n    push(1);\r\n}", binary(Op::Less, 0, 0)),
      "{\r\n  push(0);\r\n  int value; while (value = pop(), value < value)\r\n    push(1);\r\n}");
  EXPECT_EQ(fill("{\r\n  ??s($1, top);\r\n}", pushes({0, 1})),
            "{\r\n  push($1);\r\n  push(top);\r\n}");
}

TEST_F(WriteTest, WritesStatements) {
  EXPECT_EQ(fill("{ if (top) ??s($1); else ??s(2); }", pushes({0, 0})),
            "{ if (top) { push($1); push($1); } else { push(2); push(2); } }");
  EXPECT_EQ(fill("{ ??s($1); if (top) ??s($1); }", pushes({})), "{ if (top) {} }");
  EXPECT_EQ(fill("{ ??s(top + 1); }", pushes({0, 0})),
            "{ int value = top + 1; push(value); push(value); }");
}

TEST_F(WriteTest, StoresAValueThatBisonWouldMoveTwice) {
  const auto square = [&](const std::string &declarations) {
    analyzeText(declarations + "%token <int> N\n%type <int> s\n%%\ns: N { $$ = ??h($1); };\n%%\n" +
                "int yylex(void) { return 0; }\n");
    return applyEdits(sketch->grammar.file->text,
                      rewrite::fillEdits(*sketch, complete(binary(Op::Multiply, 0, 0))));
  };
  EXPECT_THAT(square("%glr-parser\n%define api.value.type union\n"),
              testing::HasSubstr("{ $$ = $1 * $1; }"));
  EXPECT_THAT(
      square("%language \"c++\"\n%define api.value.type variant\n%define api.value.automove\n"),
      testing::HasSubstr("{ int value = $1; $$ = value * value; }"));
}

TEST_F(WriteTest, DescribesTermsAndDroppedArguments) {
  analyzeText(
      "%union { char *s; }\n%token <s> A B\n%type <s> s\n%destructor { (void)$$; } <s>\n%%\n"
      "s: A B[b] { $$ = ??h($1, $b); };\n%%\nint yylex(void) { return 0; }\n");
  const Completion completion = complete(input(1));
  EXPECT_EQ(rewrite::describeTerm(*sketch, hole("h"), *completion[0]), "$b");
  const Diagnostics notes = rewrite::droppedArgumentNotes(*sketch, completion);
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_EQ(notes[0].message, "??h drops the value of A, which has a %destructor");
}

} // namespace
} // namespace yf::analysis
