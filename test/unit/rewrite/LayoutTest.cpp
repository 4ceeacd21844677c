#include "analysis/Fixture.h"
#include "grammar/MissingActions.h"
#include "lock/Relock.h"

namespace yf::analysis {
namespace {

class LayoutTest : public AnalysisTest {
protected:
  void analyzeMissing(const std::string &declarations, const std::string &rules) {
    builder.reset();
    const std::string path = job.makeDirectory("user") + "/g.y";
    writeFile(path, declarations + "\n%%\n" + rules + "%%\nint yylex(void) { return 0; }\n");
    Grammar grammar = readWithMissingActions(job, readFile(path), {"-Wnone"});
    builder = build::makeBuilder(job, grammar, buildOptions);
    sketch = analyze(job, std::move(grammar), *builder, options);
  }

  static TermPtr termFor(const std::vector<std::string> &statements) {
    Terms terms;
    for (const std::string &statement : statements)
      terms.push_back(makeConstant(intType(), {}, statement));
    return makeSequence(terms);
  }

  /// The rules, with these statements in each hole.
  std::string filled(const std::vector<std::string> &statements) const {
    const Completion completion(sketch->holes.size(), termFor(statements));
    const std::string text =
        applyEdits(sketch->grammar.file->text, rewrite::fillEdits(*sketch, completion));
    EXPECT_EQ(lock::relock(sketch->grammar.file->original->text, text, true), text)
        << "as its own lock";
    const size_t begin = text.find("%%\n") + 3;
    return text.substr(begin, text.rfind("%%\n") - begin);
  }

  std::string fill(const std::string &rules, const std::vector<std::string> &statements) {
    analyzeMissing("%{ int x, y; %}\n%token A B", rules);
    return filled(statements);
  }
};

TEST_F(LayoutTest, AlignsTheActionsOfARuleWhenThereIsNoneToFollow) {
  EXPECT_EQ(fill("s: A t // one\n | /* none */\n | B B B %prec A\nt: A | ;\n", {"x++"}),
            "s: A t           { x++; } // one\n"
            " | /* none */    { x++; }\n"
            " | B B B %prec A { x++; }\n"
            "t: A { x++; } | { x++; } ;\n");
  const std::string wide(50, 'x');
  EXPECT_EQ(fill("s: A\n", {wide, wide}), "s: A { " + wide + ";\n       " + wide + "; }\n");
}

TEST_F(LayoutTest, TakesTheColumnTheTabsAndTheBracesOfMostNeighbours) {
  EXPECT_EQ(fill("s\t: A\t\t{y++;}\n\t| B\t\t{y++;}\n\t| A A A A A A A A A {y++;}\n"
                 "\t| B A\n\t| B B\t\t\n\t| B B B B B B B B B\n",
                 {"x++"}),
            "s\t: A\t\t{y++;}\n\t| B\t\t{y++;}\n\t| A A A A A A A A A {y++;}\n"
            "\t| B A\t\t{x++;}\n\t| B B\t\t{x++;}\n\t| B B B B B B B B B {x++;}\n");
  EXPECT_EQ(fill("s: A A A { y++; }\n | A A { y++; }\n | B\n", {"x++"}),
            "s: A A A { y++; }\n | A A { y++; }\n | B { x++; }\n");
}

TEST_F(LayoutTest, FollowsActionsOfTheSameLength) {
  const std::string rules = "s: A\r\n    { y++; }\r\n"
                            " | A A\r\n    {\r\n      y++;\r\n      y--;\r\n    }\r\n";
  EXPECT_EQ(fill(rules + " | B // b\r\n", {"x++"}), rules + " | B // b\r\n    { x++; }\r\n");
  const std::string spread = " | B\r\n    {\r\n      x++;\r\n      x--;\r\n    }\r\n";
  EXPECT_EQ(filled({"x++; x--"}), rules + " | B // b" + spread.substr(4));
  EXPECT_EQ(fill(rules + " | B { ?\?; }\r\n", {"x++", "x--"}), rules + spread);
  EXPECT_EQ(filled({"x++"}), rules + " | B { x++; }\r\n");
}

TEST_F(LayoutTest, IndentsFromTheBraceOrFromTheMargin) {
  EXPECT_EQ(fill("s: A { y++;\n       y--; }\n | B B B\n", {"x++", "x--"}),
            "s: A { y++;\n       y--; }\n | B B B { x++;\n           x--; }\n");
  EXPECT_EQ(fill("s: A {\n  y++;\n  y--;\n}\n | B B B\n", {"x++", "x--"}),
            "s: A {\n  y++;\n  y--;\n}\n | B B B {\n  x++;\n  x--;\n}\n");
  EXPECT_EQ(fill("s: A { ?\?;\n       y--; }\n", {"x++", "x--"}),
            "s: A { x++;\n       x--;\n       y--; }\n");
}

TEST_F(LayoutTest, WritesNoActionThatBisonSupplies) {
  analyzeMissing("%union { int i, j; }\n%token <i> A\n%token <j> B\n%type <i> s", "s: A\n | B\n");
  EXPECT_EQ(filled({"$$ = $1"}), "s: A\n | B { $$ = $1; }\n");
  EXPECT_EQ(filled({}), "s: A\n | B\n");
  EXPECT_TRUE(hole("6").mayStayUnreached);
  EXPECT_FALSE(hole("7").mayStayUnreached);
}

TEST_F(LayoutTest, KnowsWhatBisonDoesWithVariants) {
  analyzeMissing("%language \"c++\" %define api.value.type variant\n"
                 "%code requires {\n#include <memory>\n}\n"
                 "%token <int> A %type <int> n %type <std::unique_ptr<int>> s p",
                 "s: p\np: n\nn: A\n");
  EXPECT_EQ(filled({"$$ = std::move($1)"}),
            "s: p { $$ = std::move($1); }\np: n { $$ = std::move($1); }\nn: A\n");
  EXPECT_EQ(filled({}), "s: p {}\np: n\nn: A {}\n");
}

} // namespace
} // namespace yf::analysis
