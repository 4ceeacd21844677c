#include "grammar/Outline.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>

#include <filesystem>

namespace yf {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Strings = std::vector<std::string>;

constexpr const char *awkward = R"y(%{
const char *a = "%} ??no"; /* %% ??no */
%}
%code { char b = '}'; /* ??no */ }
%union { int i; char *s; }
%define api.prefix { my_ }
%token <i> NUM 300 "number" <s> ID
%token LE _("<=") ASK "??" '+' "plus"
%left '+' "<="
%precedence NEG
%destructor { free($$); } <s>
%type <i> e lost
%start top
%%
lost: NUM { f(); } lost { $$ = ??gone; }
top: e '\n' { printf("}$1%%\
??no", $<i>0, $<i>-1); // ??no \
   still ??no }
   <% %> }
;
| ASK ID %prec NEG
%token LATE;
e[sum] /* c */ : e[a.b] '+' <i>{ $$ = @1.first_line; }[mid] e[r] { $sum = ??add($[a.b], $mid, $r-1); }
  | { one(); } { two(); } NUM LE { $$ = ??all; }
  | %empty { $$ = ??k(); }
%%
int main() { ??no }
)y";

struct Grammars : testing::Test {
  Job job{{}};
  Grammar read(const std::string &text, const Strings &flags = {}, bool warns = false) {
    return readGrammar(job, sourceOf("my [g].y", text), flags, warns);
  }
  std::string refusal(const std::string &text, const Strings &flags = {}) {
    return failureOf([&] { read(text, flags); });
  }
};

TEST_F(Grammars, TieEachRuleAndActionToItsText) {
  const Grammar grammar = read(awkward);
  Strings actions;
  for (const Action &action : grammar.actions) {
    actions.push_back(grammar.describeRule(action.rule) + " / " +
                      std::to_string(action.symbolsLeft));
    EXPECT_EQ(&grammar.actions[*grammar.rules[action.rule].action], &action);
    EXPECT_TRUE(grammar.rules[action.hostRule].range.contains(action.range));
  }
  EXPECT_THAT(actions,
              ElementsAre("$@1: %empty / 1", "lost: \"number\" $@1 lost / 3", "top: e '\\n' / 2",
                          "@2: %empty / 2", "e: e \"plus\" @2 e / 4", "$@3: %empty / 0",
                          "$@4: %empty / 1", "e: $@3 $@4 \"number\" \"<=\" / 4", "e: %empty / 0"));
  EXPECT_FALSE(grammar.rules[grammar.actions[1].rule].isUseful);
  EXPECT_EQ(grammar.file->slice(grammar.rules[2].range), "ASK ID %prec NEG");
  EXPECT_EQ(grammar.symbols[*grammar.rules[2].precedenceSymbol].name, "NEG");
  EXPECT_EQ(grammar.file->text.substr(grammar.rulesSection.end, 6), "%%\nint");
  EXPECT_TRUE(grammar.hasTypes && grammar.usesLocations && grammar.hasEpilogue);
  EXPECT_EQ(grammar.setting("api.prefix"), "my_");
}

TEST_F(Grammars, ResolveReferences) {
  const Grammar grammar = read(awkward);
  Strings references;
  for (const int action : {2, 3, 4})
    for (const Reference &reference : grammar.actions[action].references)
      references.push_back(grammar.file->slice(reference.range) + " " +
                           (reference.position ? std::to_string(*reference.position) : "result"));
  EXPECT_THAT(references, ElementsAre("$<i>0 0", "$<i>-1 -1", "$$ result", "@1 1", "$sum result",
                                      "$[a.b] 1", "$mid 3", "$r 4"));
}

TEST_F(Grammars, DescribeSymbols) {
  Strings symbols;
  for (const Symbol &s : read(awkward).symbols)
    symbols.push_back(s.identifier + "|" + s.literal + "|" + s.typeTag +
                      (s.isCharacter ? "|character" : "") + (s.hasDestructor ? "|freed" : ""));
  EXPECT_THAT(symbols,
              testing::IsSupersetOf({"NUM|number|i", "ID||s|freed", "LE|<=|", "|+||character",
                                     "|\n||character", "LATE||", "e||i"}));
}

TEST_F(Grammars, GiveAHoleWithNoListTheSymbolsThatHaveValues) {
  const Grammar typed = read(awkward);
  ASSERT_EQ(typed.holes.size(), 4U);
  EXPECT_THAT(typed.holes[2].implicitArguments, ElementsAre("$3"));
  EXPECT_THAT(typed.holes[3].implicitArguments, IsEmpty());
  const Grammar untyped =
      read("%token N\r\n%%\r\ne: N '+' \"x\" {f();} {$$=1;} error N { $$ = ??h; }\r\n");
  EXPECT_THAT(untyped.holes[0].implicitArguments, ElementsAre("$1", "$5", "$7"));
}

TEST_F(Grammars, CountPredicatesAsSymbols) {
  const Grammar grammar = read("%glr-parser\n%%\ns: %?{ p() } 'a' { ??h($2); } %dprec 1 %merge <m> "
                               "| 'b' %?{ q() } %expect 0");
  ASSERT_EQ(grammar.actions.size(), 1U);
  EXPECT_EQ(grammar.actions[0].symbolsLeft, 2);
  EXPECT_EQ(grammar.skeleton, Skeleton::Glr);
}

TEST_F(Grammars, FollowBisonsFlags) {
  const std::string rules = "\n%%\ns: 'a';";
  EXPECT_EQ(read("%language \"C++\"" + rules).skeleton, Skeleton::Lalr1Cc);
  EXPECT_EQ(read("%glr-parser" + rules, {"-dLc++"}).skeleton, Skeleton::GlrCc);
  EXPECT_EQ(read("%skeleton \"x.c\"" + rules, {"-S", "glr2.cc"}).skeleton, Skeleton::Glr2Cc);
  EXPECT_EQ(read(rules, {"-Dapi.prefix={p}"}).setting("api.prefix"), "p");
  EXPECT_EQ(read("%name_prefix = \"q\"" + rules).setting("name-prefix"), "q");
  EXPECT_THAT(refusal(rules, {"--language=d"}), HasSubstr("the language 'd' is not supported"));
}

TEST_F(Grammars, AreRefusedAtThePlace) {
  const Environment cases = {
      {"%language \"Java\"\n%%\ns:;", "1.1: error: the language 'Java'"},
      {"\n%skeleton \"./mine.c\"\n%%\ns:;", "2.1: error: the skeleton './mine.c'"},
      {"%initial-action { x = ??h(); }\n%%\ns:;",
       "1.23: error: a hole cannot stand in %initial-action"},
      {"%%\ns:;\n%printer { ??h; } s;", "3.12: error: a hole cannot stand in %printer"},
      {"%glr-parser\n%%\ns: %?{ ??h() } 'a';", "3.8: error: a hole cannot stand in a predicate"},
      {"%%\ns: { ?\?($1); }", "2.9: error: integer out of range"},
      {"%%\ns: { ?\?1(1); }", "2.6: error: the name of a hole is an identifier right after"},
      {"%%\ns: { f(?\? h); }", "2.8: error: the name of a hole is an identifier right after"},
      {"%%\ns: { ?\?(1; }", "2.8: error: the argument list of ?\? is not closed"},
      {"%%\ns: { ??h(1; }", "2.9: error: the argument list of ??h is not closed"},
      {"%%\ns: { ??h(1,); }", "2.12: error: an argument of ??h is empty"},
      {"%%\n#line 9 \"other\"\n\t/* é */ s: t;", "3.20: error: symbol 't' is used"},
      {"%%\ns: { ??h(1;", "2.4: error: missing '}' at end of file"},
      {"%%\ns: { f(); ??h(1) };", "2.11: error: a hole for statements ends in a semicolon"},
      {"%expect 1\n%%\ns:;", " error: shift/reduce conflicts: 0 found, 1 expected"},
      {"\xef\xbb\xbf%%\ns:;",
       "1.1: error: Bison cannot read a grammar that starts with a byte-order"}};
  for (const auto &[text, message] : cases)
    EXPECT_THAT(refusal(text), HasSubstr("my [g].y:" + message));
}

TEST_F(Grammars, ShowOnlyWarningsThatNoHoleCauses) {
  testing::internal::CaptureStderr();
  read("%union { char *s; }\n%token <s> A\n%type <s> s\n%destructor { free($$); } <s>\n%%\n"
       "s: A A { $$ = ??h; } | A { ??g($1); } | A A A { $$ = ??f($1, $2); }",
       {}, true);
  const std::string shown = testing::internal::GetCapturedStderr();
  EXPECT_THAT(shown, testing::StartsWith("my [g].y:6.45: warning: unused value: $3"));
  EXPECT_EQ(splitLines(shown).size(), 3U);
}

TEST_F(Grammars, WriteNoFileThatTheyName) {
  const std::string beside = job.makeDirectory("user");
  read("%output \"" + beside + "/p.c\"\n%header \"" + beside + "/p.h\"\n%verbose\n%%\ns:;",
       {"--graph=" + beside + "/g"});
  EXPECT_TRUE(std::filesystem::is_empty(beside));
}

/// "name<type>[argument][argument]" for each hole, or the complaint.
Strings holesIn(const std::string &code) {
  const SourcePtr file = sourceOf("g", "%%\ns: {" + code + "}");
  const Outline outline = scanOutline(file);
  if (!outline.problems.empty())
    return {outline.problems[0].message};
  Strings holes;
  for (const WrittenHole &hole : outline.rules.at(0).items.at(0).holes) {
    holes.push_back(hole.use.name +
                    (hole.use.statedType.empty() ? "" : "<" + hole.use.statedType + ">"));
    for (const Range argument : hole.use.arguments)
      holes.back() += "[" + file->slice(argument) + "]";
  }
  return holes;
}

TEST(Holes, HaveAnyExpressionsAsArguments) {
  EXPECT_THAT(holesIn("??f ( g(1, 2) /*,*/ , ??g($1, \",)\"), (P){1, 2}, ',' );"),
              ElementsAre("f[g(1, 2)][??g($1, \",)\")][(P){1, 2}][',']", "g[$1][\",)\"]"));
  EXPECT_THAT(holesIn("??f(pair<int, int>(1, 2), a < b, c > (d), $<a->b>1);"),
              ElementsAre("f[pair<int, int>(1, 2)][a < b][c > (d)][$<a->b>1]"));
}

TEST(Holes, TellATypeFromAComparison) {
  EXPECT_THAT(holesIn("??a<unsigned  long>(1) + ??b<std::map<int, char *>> * ??c <double> (2)"),
              ElementsAre("a<unsigned long>[1]", "b<std::map<int, char *>>", "c<double>[2]"));
  EXPECT_THAT(
      holesIn("??a < 3; ??b<x && y>(z); f(??c<x, y>(z)); (??d<x) > (y); ??e<<n>>(m); ??f < x > y"),
      ElementsAre("a", "b", "c", "d", "e", "f"));
}

TEST(Holes, AreNotConfusedWithOtherQuestionMarks) {
  EXPECT_THAT(holesIn("x???a():b; v?\?(0?\?) ?\?! 1'000'000; R\"(say \"??no\" )\"; ??b;"),
              ElementsAre("a", "b"));
}

TEST(Holes, NeedNoName) {
  EXPECT_THAT(holesIn("?\?; f(?\?); ?\?<double>(1, ?\?(?\?)); if (a) ?\?(2); else ?\? (3);"),
              ElementsAre("", "", "<double>[1][?\?(?\?)]", "[?\?]", "", "[2]", "[3]"));
  EXPECT_THAT(holesIn("x = (int)?\?(1) + g((int)?\?) + ?\? - 1; return ?\?(4);"),
              ElementsAre("[1]", "", "", "[4]"));
  EXPECT_THAT(holesIn("int v?\?(?\?) = ?\?< ?\?-1 ?\?>; f()?\?(v?\?(0?\?)?\?); \"?\?\"; // ?\?\n"),
              IsEmpty());
}

TEST_F(Grammars, NameHolesByTheirLines) {
  std::string many;
  for (int i = 0; i < 27; ++i)
    many += "?\?; ";
  const Grammar grammar = read("%%\ns: { ??h(?\?); }\n | 'a' {" + many + "}");
  EXPECT_EQ(grammar.holes.at(0).name, "h");
  EXPECT_EQ(grammar.holes.at(1).name, "2");
  EXPECT_EQ(grammar.holes.at(2).name, "3a");
  EXPECT_EQ(grammar.holes.at(28).name, "3aa");
}

TEST(Holes, AreLimited) {
  const auto repeat = [](const std::string &text, size_t count) {
    std::string all;
    while (count-- > 0)
      all += text;
    return all;
  };
  EXPECT_THAT(holesIn(repeat("??h(", 100000)),
              ElementsAre(HasSubstr("nested deeper than the limit")));
  EXPECT_THAT(holesIn("??h(" + repeat("1,", 65) + "1)"),
              ElementsAre(HasSubstr("limit of 64 arguments")));
  EXPECT_THAT(holesIn(repeat("??h;", maxHoleUses + 1)),
              ElementsAre(HasSubstr("more than 10000 holes")));
}

Strings vocabulary() {
  return {"??", "??h(", "{",      "}",      "{}",      "(",    ")",   "<",  ">",  "<%",
          "%>", "'",    "\"",     "\\\n",   "/*",      "*/",   "//",  "\n", "%%", "%{",
          "%}", "%?",   "$",      "@",      "[",       "]",    ":",   "|",  ";",  ",",
          "\f", " e ",  " top: ", "%prec ", "%token ", "_(\"", "R\"("};
}

TEST_F(Grammars, MutatedAreScannedWithinTheirText) {
  Random random(1);
  const Strings words = vocabulary();
  for (size_t round = fuzzRounds(3000); round > 0; --round) {
    const SourcePtr file = sourceOf("g", mutate(awkward, words, random));
    const Outline outline = scanOutline(file);
    for (const Diagnostic &problem : outline.problems)
      ASSERT_THAT(render(problem), testing::StartsWith("g:"));
    for (const WrittenRule &rule : outline.rules) {
      ASSERT_TRUE(outline.rulesSection.contains(rule.range)) << file->text;
      for (const WrittenItem &item : rule.items)
        for (const WrittenHole &hole : item.holes)
          ASSERT_TRUE(rule.range.contains(item.range) && item.range.contains(hole.use.range))
              << file->text;
    }
  }
}

TEST_F(Grammars, MutatedAreReadAsBisonReadsThem) {
  Random random(2);
  const Strings words = vocabulary();
  for (size_t round = fuzzRounds(100); round > 0; --round) {
    const std::string text = mutate(awkward, words, random);
    const std::string message = failureOf([&] {
      const Grammar grammar = read(text);
      for (const Rule &rule : grammar.rules)
        EXPECT_TRUE(rule.range.end != 0 || grammar.symbols[rule.lhs].name == "$accept") << text;
    });
    ASSERT_THAT(message, testing::Not(HasSubstr("does not list this rule"))) << text;
  }
}

} // namespace
} // namespace yf
