#include "build/CodeText.h"
#include "build/Generators.h"
#include "build/Project.h"

namespace yf::build {
namespace {

using testing::ElementsAre;
class OwnBuild : public Project {};

TEST(PathMap, ReplacesWholePathsOnly) {
  PathMap paths;
  paths.add("/a/b", "/x");
  paths.add("/s", "");
  EXPECT_EQ(paths.apply("/a/b/c -I/a/b /a/bc q/a/b /s/f.c '/s'"), "/x/c -I/x /a/bc q/a/b f.c '.'");
}

TEST(PathMap, TakesAShortPathAfterAVariableForAFolder) {
  PathMap paths;
  paths.add("/src", "/x");
  paths.add("/home/me/p", "/y");
  const std::string folders = R"(${TOP}/src $(TOP)/src "$top"/src @top@/src */src)";
  EXPECT_EQ(paths.apply(folders), folders);
  EXPECT_EQ(paths.apply(R"(-I"/src" T=/src '/src' @/src/f $(Q)/home/me/p/run)"),
            R"(-I"/x" T=/x '/x' @/x/f $(Q)/y/run)");
}

TEST(Flags, NameAStandardOnlyIfItIsNew) {
  EXPECT_THAT(standardFlags("201710L __cplusplus 14 __clang_major__ X"), ElementsAre());
  EXPECT_THAT(standardFlags("202000L __cplusplus 12 __clang_major__ X"), ElementsAre());
  EXPECT_THAT(standardFlags("202000L __cplusplus 13 __clang_major__ 1"), ElementsAre("-std=c23"));
  EXPECT_THAT(standardFlags(" 202311L\n# 1 \"f\"\n X 15 X X"), ElementsAre("-std=gnu23"));
  EXPECT_THAT(standardFlags("X 202002L 16 X X"), ElementsAre("-std=gnu++20"));
}

TEST(CodeText, TellsDefinitionsFromOtherMentions) {
  for (const char *text : {"int main(void) {}", "main(c, v) char **v; {}", "int\nmain ()\n{"})
    EXPECT_TRUE(CodeText(text).definesFunction("main")) << text;
  for (const char *text : {"/* main() { */", "puts(\"main() {\");", "int main(void) NORETURN;",
                           "int domain() {}", "#define GO main(x)\nint y;", "main("})
    EXPECT_FALSE(CodeText(text).definesFunction("main")) << text;
}

TEST(Flags, KeepOnlyWhatChangesMeaning) {
  EXPECT_THAT(
      meaningfulFlags({"-O2", "-I", "inc", "-D", "A=1", "-Wall", "-std=c99", "a.c"}, "/none"),
      ElementsAre("-I", "/none/inc", "-DA=1", "-std=c99"));
  EXPECT_THAT(confineBisonFlags({"-dvlo", "/out/p.c", "--defines=../p.h", "-p", "zz", "--report",
                                 "all", "--locations", "p.y"},
                                {}),
              ElementsAre("-d", "-op.c", "--defines=p.h", "-pzz", "--locations"));
}

TEST_F(OwnBuild, SuppliesMainErrorAndWrap) {
  write({{"p.y", adder()}, {"p.l", flexLexer("y.tab.h")}, {"other.l", "not Flex"}});
  open("p.y");
  const auto program = builder->buildStock(text);
  EXPECT_EQ(outputOf(*program), "5\n");
  EXPECT_EQ(outputOf(*program, "2+\n"), "syntax error\n");
  EXPECT_THAT(builder->lexerSources(), ElementsAre(path("p.l")));
}

TEST_F(OwnBuild, DeclaresTheErrorFunctionAndTakesNoMainFromFlexsLibrary) {
  write({{"p.y", replaced(adder(), "void yyerror(const char *);", "")},
         {"p.l", flexLexer("y.tab.h")}});
  options.cflags = {"-Werror=implicit-function-declaration"};
  options.ldflags = {"-lfl"};
  open("p.y");
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, AsksTheCompilersWhetherAParserIsCxx) {
  write({{"p.y", adder("%code { struct One { int get() { return 1; } }; }", handLexer)}});
  open("p.y");
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, IgnoresWhatAnotherYaccLeft) {
  write({{"p.y", adder()},
         {"p.l", flexLexer("y.tab.h")},
         {"y.tab.c", "/* A parser. */\n#define YYBYACC 1\nint yyparse(void) { return 1; }\n"},
         {"y.tab.h", "#define NUM 257\nextern int yylval;\n"}});
  open("p.y", {"y.tab.c"});
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, SuppliesAMainThatIsDefinedOnlyForTests) {
  write({{"p.y", adder("", handLexer + "#ifdef TEST" + mainAndError + "#endif\n")}, {"p.l", "?"}});
  open("p.y");
  EXPECT_EQ(stockOutput("+\n"), "syntax error\n");
}

TEST_F(OwnBuild, GeneratesTheHeaderUnderAnyName) {
  for (const char *name : {"p.tab.h", "p.h", "tokens.h", "../gen/p.tab.h"}) {
    write({{"p.y", adder()}, {"scan.l", flexLexer(name)}});
    open("p.y");
    EXPECT_EQ(stockOutput(), "5\n") << name;
  }
}

TEST_F(OwnBuild, NeverWritesWhereTheFilesSay) {
  write({{"p.y", adder("%defines \"" + path("t.h") + "\" %output \"../none/out.c\"")},
         {"p.l", flexLexer("t.h", "%option outfile=\"" + path("s.c") + "\" header-file=\"s.h\"")},
         {"m.c", "#include \"s.h\"\nint yyparse(void);\n"
                 "int main(void) { yy_scan_string(\"4+4\"); return yyparse(); }\n"}});
  open("p.y", {"m.c"});
  EXPECT_EQ(stockOutput(), "8\n");
  EXPECT_EQ(listDirectory(root).size(), 3U);
}

TEST_F(OwnBuild, IgnoresWhatAnEarlierBuildLeft) {
  write({{"p.y", adder("%token OLD")},
         {"all.h", "#include <stdio.h>\n#include \"p.h\"\n"},
         {"lex.c", "#include \"all.h\"\n" + handLexer}});
  ASSERT_TRUE(shell("bison -d -o p.c p.y").succeeded());
  write({{"p.y", adder()}});
  open("p.y", {"lex.c", "p.c"});
  EXPECT_EQ(stockOutput(), "5\n");

  write({{"all.h", "#include \"p.h\"\n#error mine\n"}});
  open("p.y");
  EXPECT_THAT(failureOf([&] { stockOutput(); }),
              AllOf(HasSubstr(path("all.h:2.")), Not(HasSubstr(job.scratch()))));
}

TEST_F(OwnBuild, BuildsAGrammarThatIncludesItsLexer) {
  write({{"p.y", adder("", "#include \"lex.yy.c\"\n")},
         {"s.l", replaced(flexLexer("x"), "#include \"x\"", "")}});
  open("p.y");
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, BuildsASourceThatIncludesTheParser) {
  write({{"p.y", adder()}, {"m.c", "#include \"y.tab.c\"\n" + handLexer + mainAndError}});
  open("p.y", {"m.c"});
  EXPECT_EQ(builder->generate(text).mainPath, path("m.c"));
  EXPECT_EQ(stockOutput("+\n"), "own syntax error\n");
}

TEST_F(OwnBuild, FollowsAPrefix) {
  write({{"p.y", adder("%define api.prefix {zz}")},
         {"s.l", replaced(flexLexer("p.tab.h"), "yylval", "zzlval")}});
  open("p.y");
  EXPECT_EQ(stockOutput("+\n"), "syntax error\n");
}

TEST_F(OwnBuild, CompilesTheCSkeletonAsCxx) {
  write({{"p.y", adder()}, {"s.l", flexLexer("p.tab.h")}, {"x.cc", "namespace n {}\n"}});
  open("p.y", {"x.cc"});
  EXPECT_TRUE(builder->generate(text).isCxx);
  EXPECT_EQ(stockOutput("+\n"), "syntax error\n");
}

TEST_F(OwnBuild, KeepsCForACxxCallerThatExpectsIt) {
  write({{"p.y", adder("%code { int new; }", handLexer)},
         {"m.cc", "extern \"C\" {\nint yyparse();\n}\nint main() { return yyparse(); }\n"}});
  open("p.y", {"m.cc"});
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, SuppliesMainAndErrorForTheCxxSkeleton) {
  write({{"p.yy", "%language \"c++\"\n%locations\n%define api.namespace {a::b}\n"
                  "%define api.parser.class {P}\n"
                  "%code { template <class V, class L> int yylex(V *, L *) { return 0; } }\n"
                  "%%\ns: 'x';\n"}});
  open("p.yy");
  EXPECT_EQ(stockOutput(), "syntax error\n");
}

TEST_F(OwnBuild, InstrumentsWithoutMovingLines) {
  root += "/a 'b\" $é[";
  write({{"my p.y", adder("", handLexer)}});
  options.cflags = {"-std=c99", "-pedantic", "-Werror"};
  open("my p.y");
  const auto program =
      builder->buildInstrumented(replaced(text, "$1 + $3", "({ __LINE__; }) + 0 * $1"), {});
  EXPECT_EQ(stockOutput(), "5\n");
  EXPECT_EQ(outputOf(*program), "9\n");
  EXPECT_EQ(job.costs.builds, 2U);
}

TEST_F(OwnBuild, CompilesTheLexerAgainOnlyWhenTheHeaderChanges) {
  write({{"p.y", adder()}, {"s.l", flexLexer("p.tab.h")}});
  const std::string count = "grep -c lexer " + shellQuote(installCountingCompiler());
  setenv("CC", "counting-gcc", 1);
  open("p.y");
  builder->generate("\n" + text);
  builder->buildInstrumented(text, {});
  EXPECT_EQ(stockOutput(), "5\n");
  EXPECT_EQ(shell(count).output, "1\n");
  EXPECT_EQ(outputOf(*builder->buildStock("%token FIRST\n" + text)), "5\n");
  EXPECT_EQ(shell(count).output, "2\n");
  unsetenv("CC");
}

TEST_F(OwnBuild, PointsAtTheUsersLine) {
  write({{"p.y", replaced(adder("", handLexer), "$3", "missing")}});
  open("p.y");
  EXPECT_THAT(
      failureOf([&] { stockOutput(); }),
      AllOf(HasSubstr(path("p.y:9.")), HasSubstr("missing"), Not(HasSubstr(job.scratch()))));
}

TEST_F(OwnBuild, PointsAtAnErrorInTheFlexFile) {
  write({{"p.y", adder()}, {"s.l", "%%\na ;\n{missing} ;\n"}});
  open("p.y");
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr(path("s.l:3.")));
}

TEST_F(OwnBuild, SaysWhenThereIsNoLexer) {
  write({{"p.y", adder()}, {"a.l", ""}, {"b.l", ""}});
  open("p.y");
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("nothing defines the lexer"));
}

TEST_F(OwnBuild, KeepsRunsApart) {
  write({{"p.y", adder("", handLexer)}});
  options.runCommand =
      "ls . $TMPDIR | grep -c left; touch left $TMPDIR/left; echo {}; ./p < {}; rm p";
  open("p.y");
  const auto program = builder->buildStock(text);
  job.forEach(8, [&](size_t) {
    EXPECT_EQ(program->run({"1+1\n", {}, ".sum"}).output, "0\ninput.sum\n2\n");
  });
}

TEST_F(OwnBuild, FindsTheInputAfterAChangeOfDirectory) {
  write({{"p.y", adder("", handLexer)}});
  options.runCommand = "mkdir d && cd d && ../p < {}";
  open("p.y");
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(OwnBuild, HidesContextThatTheInputDoesNotSet) {
  write({{"p.y", adder("", handLexer)}});
  setenv("YF_TEST_X", "outer", 1);
  options.runCommand = "echo ${YF_TEST_X-unset}";
  options.contextNames = {"YF_TEST_X"};
  open("p.y");
  const auto program = builder->buildStock(text);
  EXPECT_EQ(program->run({"\n", {{"YF_TEST_X", "3"}}}).output, "3\n");
  EXPECT_EQ(outputOf(*program), "unset\n");
}

} // namespace
} // namespace yf::build
