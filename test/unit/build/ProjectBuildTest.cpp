#include "build/Project.h"

namespace yf::build {
namespace {

using namespace std::string_literals;

const std::string grammar = adder("%code { enum { BONUS = EXTRA }; }", mainAndError);
const std::string lexer = "#include <stdio.h>\n#include \"y.tab.h\"\n" + handLexer;
const std::string makefile = R"(
CFLAGS = -std=c99 -pedantic -Wall -Werror -O2 -DEXTRA=0 -Iinclude
prog: gram.o lex.o
	$(CC) -o $@ gram.o lex.o
gram.o: gram.y
	yacc -d gram.y
	$(CC) $(CFLAGS) -c y.tab.c -o $@; status=$$?; rm y.tab.c; exit $$status
lex.o: gram.o
)";
const std::string cmakeLists = R"(
cmake_minimum_required(VERSION 3.20)
project(P C)
find_package(BISON REQUIRED)
bison_target(G src/gram.y ${CMAKE_BINARY_DIR}/g.c DEFINES_FILE ${CMAKE_BINARY_DIR}/y.tab.h)
add_library(parser SHARED ${BISON_G_OUTPUTS} src/lex.c)
target_compile_definitions(parser PRIVATE EXTRA=0)
target_include_directories(parser PRIVATE ${CMAKE_BINARY_DIR})
target_link_libraries(parser m)
add_executable(prog src/empty.c)
target_link_libraries(prog parser)
)";

class ProjectBuild : public Project {
protected:
  void open(const std::string &build, const std::string &run = "./prog",
            const std::string &grammarName = "gram.y") {
    options.buildCommand = build;
    options.runCommand = run;
    Project::open(grammarName);
  }

  std::string fingerprint() { return shell("find . -printf '%p %s %T@ %m\\n' | sort").output; }

  /// Goes through the builds of a fill, and returns what the first of them learnt.
  TranslationUnit fill() {
    const std::string before = fingerprint();
    builder->generate(replaced(text, "$1 + $3", "not C"));
    TranslationUnit unit = builder->generate(replaced(text, "$1 + $3", "second_variant"));
    EXPECT_THAT(unit.parserText, HasSubstr("second_variant"));
    EXPECT_THAT(unit.flags, Contains("-DEXTRA=0"));
    const auto traced = builder->buildInstrumented(replaced(text, "$1 + $3", "({ $1 * $3; })"), {});
    EXPECT_EQ(stockOutput(), "5\n");
    EXPECT_EQ(outputOf(*traced), "6\n");
    EXPECT_EQ(job.costs.builds, 3U);
    EXPECT_EQ(fingerprint(), before);
    return unit;
  }

  void writeMakeProject() {
    write({{"gram.y", grammar}, {"lex.c", lexer}, {"Makefile", makefile}});
  }
  void writeCMakeProject() {
    write({{"src/gram.y", grammar},
           {"src/lex.c", lexer},
           {"src/empty.c", "int unused;\n"},
           {"CMakeLists.txt", cmakeLists}});
    options.root = root;
  }
  std::string generateFailure() {
    return failureOf([&] { builder->generate(text); });
  }
};

TEST_F(ProjectBuild, WorksInABuiltTreeWithTimesInTheFuture) {
  root += "/a 'b\" $é[";
  writeMakeProject();
  ASSERT_TRUE(shell("make && touch -d tomorrow *.o prog && chmod a-w *").succeeded());
  open("make");
  const TranslationUnit unit = fill();
  EXPECT_THAT(unit.flags, Contains("-std=c99"));
  EXPECT_THAT(unit.userPaths.apply(unit.parserPath), path("y.tab.c"));
  EXPECT_FALSE(unit.linksLibm);
  EXPECT_THAT(builder->lexerSources(), testing::ElementsAre(path("lex.c")));
}

TEST_F(ProjectBuild, CompilesAnUnchangedSourceOnce) {
  writeMakeProject();
  const std::string log = installCountingCompiler();
  open("make CC=counting-gcc");
  fill();
  EXPECT_EQ(shell("grep -c -e '-c .*lex.c' " + shellQuote(log)).output, "1\n");
}

TEST_F(ProjectBuild, WatchesToolsThatAreCalledByPath) {
  writeMakeProject();
  const std::string bison = requireTool(Tool::Bison)[0], gcc = findProgram("gcc").value();
  open(bison + " -yd gram.y && " + gcc + " -DEXTRA=0 -pedantic -Werror -o prog lex.c y.tab.c -lm");
  const TranslationUnit unit = fill();
  EXPECT_EQ(baseName(unit.mainPath), "y.tab.c");
  EXPECT_TRUE(unit.linksLibm);
}

TEST_F(ProjectBuild, WatchesToolsThatBypassEveryShim) {
  writeMakeProject();
  const std::string bison = requireTool(Tool::Bison)[0], gcc = findProgram("gcc").value();
  open("M4=m4 " + bison + " -yd gram.y && COMPILER_PATH= " + gcc +
       " -DEXTRA=0 -o prog lex.c y.tab.c");
  fill();
}

TEST_F(ProjectBuild, SaysWhenTheBuildDropsItsEnvironment) {
  writeMakeProject();
  open("env -i PATH=/usr/bin:/bin make");
  EXPECT_THAT(generateFailure(), HasSubstr("an environment of its own"));
}

TEST_F(ProjectBuild, BlamesNoCompilerForAnErrorBesideTheMarker) {
  writeMakeProject();
  for (const std::string slip : {"%{ int slip = ; %}", "%{ #include \"slip.h\" %}"}) {
    write({{"gram.y", slip + grammar}});
    open("make");
    EXPECT_THAT(failureOf([&] { builder->buildInstrumented(text, {}); }),
                HasSubstr("the build 'make' failed"));
    EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("the build 'make' failed"));
  }
  EXPECT_THAT(generateFailure(), HasSubstr("the build 'make' failed"));
}

TEST_F(ProjectBuild, RefusesAProgramThatIsNotOfTheGrammar) {
  writeMakeProject();
  ASSERT_TRUE(shell("yacc -d gram.y && mv y.tab.c old.c && cc -DEXTRA=0 -o prog old.c lex.c && "
                    "touch -d yesterday prog")
                  .succeeded());
  open("yacc gram.y && cc -DEXTRA=0 -o prog old.c lex.c");
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("never compiled the parser"));
  open("yacc gram.y && cc -DEXTRA=0 -c y.tab.c");
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("did not make prog anew"));
  open("yacc gram.y && cc -DEXTRA=0 -c y.tab.c && { test -e prog || cc -o prog y.tab.o lex.c; }");
  EXPECT_EQ(stockOutput(), "5\n");
}

TEST_F(ProjectBuild, SharesLargeFilesUntilARunWritesThem) {
  writeMakeProject();
  write({{"read", std::string(3 << 20, 'r')}, {"written", std::string(3 << 20, 'w')}});
  open("make", "tail -c1 written; printf x >>written; stat -c %h read written");
  const auto program = builder->buildStock(text);
  EXPECT_EQ(outputOf(*program), "w2\n2\n");
  EXPECT_EQ(outputOf(*program), "w2\n1\n");
  const auto other = program->start({"\n"}, {});
  other->process().await();
  EXPECT_EQ(outputOf(*program), "w3\n1\n");
}

TEST_F(ProjectBuild, FindsTheParserWithEitherCompiler) {
  writeMakeProject();
  for (const std::string compiler : {"gcc", "clang"}) {
    if (!findProgram(compiler))
      continue;
    open("yacc -d gram.y && " + compiler + " -g -include stdlib.h -DEXTRA=0 lex.c y.tab.c");
    const TranslationUnit unit = builder->generate(text);
    EXPECT_EQ(baseName(unit.mainPath), "y.tab.c") << compiler;
    EXPECT_EQ(unit.parserPath, unit.mainPath) << compiler;
  }
}

TEST_F(ProjectBuild, DropsACMakeDirectoryFromAnotherPlace) {
  writeMakeProject();
  write({{"b/CMakeCache.txt", "CMAKE_CACHEFILE_DIR:INTERNAL=/elsewhere/b\n"},
         {"b/Makefile", "all:\n"}});
  open("make -C b");
  EXPECT_THAT(generateFailure(), HasSubstr("in another place"));
}

TEST_F(ProjectBuild, SaysWhenTheProgramIsMissing) {
  writeMakeProject();
  open("make", "./porg {}");
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("made no program ./porg"));
}

TEST_F(ProjectBuild, UsesBuiltInRulesBesideAnotherGrammar) {
  write({{"gram.y", grammar + handLexer},
         {"other.y", "%define api.prefix {other}\n%code { int otherlex(void) { return 0; }\n"
                     "void othererror(const char *s) { (void)s; } }\n%%\ns: %empty;\n"},
         {"Makefile", "CPPFLAGS = -DEXTRA=0 -MMD\nprog: other.o gram.o\n\t$(CC) -o $@ $^\n"}});
  open("make");
  EXPECT_EQ(baseName(fill().parserPath), "gram.c");
}

TEST_F(ProjectBuild, FindsAParserThatIsIncluded) {
  write({{"gram.y", grammar}, {"all.cc", "#include \"gram.tab.c\"\n" + handLexer}});
  open("bison gram.y && c++ -DEXTRA=0 all.cc -o prog");
  const TranslationUnit unit = fill();
  EXPECT_EQ(baseName(unit.mainPath), "all.cc");
  EXPECT_EQ(baseName(unit.parserPath), "gram.tab.c");
  EXPECT_TRUE(unit.isCxx);
}

TEST_F(ProjectBuild, FollowsAWrapperThatRenamesTheOutputs) {
  write({{"gram.y", grammar},
         {"lex.c", replaced(lexer, "y.tab.h", "gram.h")},
         {"wrap",
          "mkdir w$$ && cd w$$ && bison -y -d ../gram.y && for x in c h; do\n"
          "sed s/YY_YY_Y_TAB_H/YY_YY_GRAM_H/ y.tab.$x >../gram.$x; done\ncd .. && rm -r w$$\n"}});
  open("sh wrap && cc -DEXTRA=0 -c gram.c && cc -o prog gram.o lex.c");
  EXPECT_THAT(fill().parserText, HasSubstr("#ifndef YY_YY_GRAM_H_INCLUDED"));
}

TEST_F(ProjectBuild, RepeatsACommandThatNeedsAFreshTree) {
  writeCMakeProject();
  open("mkdir b && cd b && cmake .. && make", "b/prog", "src/gram.y");
  EXPECT_TRUE(fill().linksLibm);
}

TEST_F(ProjectBuild, MovesAConfiguredCMakeDirectory) {
  writeCMakeProject();
  ASSERT_TRUE(shell("cmake -B b . && make -C b").succeeded());
  open("make -C b", "b/prog", "src/gram.y");
  fill();
}

TEST_F(ProjectBuild, FallsBackWhenTheMakefileLacksDependencies) {
  writeMakeProject();
  write({{"Makefile", "prog: parser lexer\n\tcc -o $@ y.tab.o lex.o\n"
                      "parser:\n\tsleep 0.3; yacc -d gram.y; cc -DEXTRA=0 -c y.tab.c\n"
                      "lexer:\n\tcc -c lex.c\n"}});
  open("make");
  fill();
}

TEST_F(ProjectBuild, NeverWritesThroughASymlink) {
  writeMakeProject();
  const std::string outside = user.makeDirectory("outside");
  writeFile(outside + "/log", "old");
  makeSymlink(outside, path("out"));
  makeSymlink(path("lex.c"), path("alias"));
  makeSymlink("..", path("up"));
  makeSymlink("loop", path("loop"));
  open("echo new >>out/log && echo >>alias && make");
  fill();
  EXPECT_EQ(readFile(outside + "/log")->text, "old");
}

TEST_F(ProjectBuild, RestoresWhatARunChanged) {
  writeMakeProject();
  write({{"data/a", "1\n"}, {"data/b", "2\n"}, {".git/config", ""}});
  open("make", "cat data/*; ls -A | grep git; echo 3 >data/a; rm data/b; mkdir data/c; ./prog <{}");
  const auto program = builder->buildStock(text);
  job.forEach(6, [&](size_t) { EXPECT_EQ(outputOf(*program), "1\n2\n5\n"); });
}

TEST_F(ProjectBuild, RestoresATreeThatIsMuchUsed) {
  writeMakeProject();
  for (int i = 0; i < 70; ++i)
    write({{"data/" + std::to_string(i), "x"}});
  open("make", "./prog; cat data/* | wc -c; echo >>data/4; echo >data/new; rm data/5");
  const auto program = builder->buildStock(text);
  for (int run = 0; run < 70; ++run)
    ASSERT_EQ(outputOf(*program), "5\n70\n") << run;
}

TEST_F(ProjectBuild, RestoresALargeTreeAndKeepsItsProgramsApart) {
  writeMakeProject();
  for (int i = 0; i < 150; ++i)
    write({{"data/" + std::to_string(i % 3) + "/" + std::to_string(i), "x"}});
  const std::string outside = user.makeDirectory("outside");
  writeFile(outside + "/0", "mine");
  open("make", "./prog; cat data/*/* | wc -c; eval \"$HARM\"");
  const auto adds = builder->buildStock(text);
  const auto multiplies = builder->buildStock(replaced(text, "$1 + $3", "$1 * $3"));
  for (const std::string &harm :
       {"echo >>data/1/4"s, "rm -r data/1"s, "mv data/1 data/9"s, "rm -r data/2; mkdir data/2"s,
        "echo >data/2/new"s, "rm -r data/0; ln -s " + outside + " data/0", "rm prog"s,
        "chmod 0 data/1"s, "rm -r $PWD"s, ""s}) {
    EXPECT_EQ(adds->run({"2+3", {{"HARM", harm}}}).output, "5\n150\n") << harm;
    EXPECT_EQ(multiplies->run({"2+3", {{"HARM", harm}}}).output, "6\n150\n") << harm;
  }
  EXPECT_EQ(readFile(outside + "/0")->text, "mine");
}

TEST_F(ProjectBuild, SaysWhenBisonNeverRan) {
  writeMakeProject();
  ASSERT_TRUE(shell("bison -yd gram.y").succeeded());
  open("cc -DEXTRA=0 -o prog y.tab.c lex.c");
  EXPECT_THAT(generateFailure(), AllOf(HasSubstr("never ran Bison"), HasSubstr(path("y.tab.c"))));
  EXPECT_THAT(failureOf([&] { stockOutput(); }), HasSubstr("never ran Bison"));
}

TEST_F(ProjectBuild, SaysWhenTheGrammarIsGenerated) {
  writeMakeProject();
  write({{"source", grammar}});
  open("cp source gram.y && make");
  EXPECT_THAT(generateFailure(), HasSubstr("is itself generated"));
}

TEST_F(ProjectBuild, ShowsWhyABuildFailed) {
  writeMakeProject();
  open("echo no way in $PWD; exit 3");
  EXPECT_THAT(generateFailure(), AllOf(HasSubstr("status 3"), HasSubstr("no way in " + root)));
  open("make");
  EXPECT_THAT(failureOf([&] { builder->buildStock(replaced(text, "$3", "missing")); }),
              AllOf(HasSubstr(path("gram.y:9.")), Not(HasSubstr(job.scratch()))));
}

TEST_F(ProjectBuild, RefusesAGrammarOutsideTheRoot) {
  writeMakeProject();
  options.root = user.makeDirectory("elsewhere");
  EXPECT_THAT(failureOf([&] { open("make"); }), HasSubstr("lies outside --root"));
}

} // namespace
} // namespace yf::build
