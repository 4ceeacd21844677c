#include "build/CandidateBuild.h"
#include "build/BisonSplice.h"
#include "build/CompilerFlags.h"
#include "build/ConfigureSteps.h"
#include "build/Project.h"
#include "support/Random.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::build {
namespace {

/// In each, N stands for a number of the candidate's own. A good one sets $$ to it.
struct Language {
  std::string declarations;
  Words good, bad;
};

const std::string commonDeclarations = R"(
#include <stdlib.h>
#define OPEN {
#define CLOSE }
#define PARENTHESIS (
#define TWO(a, b) ((a) + (b))
#define UNFINISHED TWO(1,
#define STATEMENT(x) x;
#define FIELD(x) ((x).field)
int absent(int);
static inline int through(int x) { return absent(x); }
int length(char *text) { return text != 0; }
const char *fixed = "";
int pick;
)";

const Words commonGood = {"$$ = N;",
                          "$$ = N + $1 - $1;",
                          "int local = N; $$ = local;",
                          "int absent = N; $$ = absent;",
                          "int nowhere = N; $$ = nowhere;",
                          "int unused; $$ = N;",
                          "$$ = TWO(N, 0);",
                          "$$ = N; /* } */ (void)\"{(\"; (void)'}';",
                          "$$ = N;\n$$ += 0; // )\n",
                          "goto done; done: $$ = N;",
                          "$$ = N + (__LINE__ < 1);",
                          "if ($1 < 0u) $$ = 0; else $$ = N;"};

const Words commonBad = {"$$ = nowhere;",
                         "$$ = nowhere + N;",
                         "$$ = unknown(N);",
                         "$$ = $9;",
                         "$$ = $nobody;",
                         "$$ = @1.first_line;",
                         "$$ = $<tag>1;",
                         "$$ = (N;",
                         "$$ = N; }",
                         "{ $$ = N;",
                         "$$ = \"N;",
                         "$$ = N; // the rest",
                         "$$ = N; /* the rest",
                         "\n#define pick 0\n",
                         "OPEN $$ = N;",
                         "$$ = N; CLOSE",
                         "$$ = PARENTHESIS N;",
                         "$$ = TWO(N);",
                         "$$ = UNFINISHED N;",
                         "if (STATEMENT(N)) $$ = 1;",
                         "$$ = FIELD($1);",
                         "$$ = N",
                         "int a b",
                         "if ($1)",
                         "else $$ = N;",
                         "$$ = N +;",
                         "goto missing;",
                         "$$ = absent(N);",
                         "$$ = through(N);",
                         "$$ = \"N\";",
                         "$$ = length(N);",
                         "$$ = length((const char *)fixed);",
                         "$$ = length(&$1);",
                         "$$ = fixed == N;",
                         "printf(\"%s\", N);"};

const Language c{};
const Language cxx{"template <class T> int size(T it) { return it.size(); }\n"
                   "struct Text { int size() const { return 0; } };\n"
                   "int overloaded(int x) { return x; }\nint overloaded(const char *);\n",
                   {"$$ = N + size(Text());", "$$ = overloaded(N);"},
                   {"$$ = size(N);", "$$ = size($1);", "$$ = 1 + size($3);",
                    "$$ = overloaded(\"N\");", "$$ = Text();"}};

class Candidates : public Project {
protected:
  /// Two actions of which the first has a variable, so that the second may wrongly use it.
  void writeGrammar(const std::string &name, const Language &language) {
    write({{name, "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n" +
                      commonDeclarations + language.declarations +
                      "%}\n%token NUM\n%%\ntop: sum { printf(\"%d %d\\n\", $1, __LINE__); };\n"
                      "sum: NUM '+' NUM { int mine = 0; $$ = mine; /*A*/ }\n"
                      "   | NUM NUM NUM { $$ = 0; /*B*/ };\n%%\n" +
                      handLexer +
                      "void yyerror(const char *text) { puts(text); }\n"
                      "int main(void) { pick = atoi(getenv(\"PICK\")); return yyparse(); }\n"}});
  }

  CompiledHeaders headers;

  CandidateBuild build(const Words &first, const Words &second = {}) {
    std::string variant = text;
    std::vector<Range> ranges;
    for (const auto &[place, codes] : {std::pair("/*A*/", first), std::pair("/*B*/", second)}) {
      size_t at = variant.find(place);
      for (const std::string &code : codes) {
        const std::string before = "if (pick == " + std::to_string(ranges.size()) + ") {";
        variant.insert(at, before + code + "} else {} ");
        ranges.push_back({at + before.size(), at + before.size() + code.size()});
        at = variant.find(place, ranges.back().end);
      }
    }
    return buildWithCandidates(job, *builder, variant, ranges, headers);
  }

  static std::string valueOf(CandidateBuild &built, size_t pick, const std::string &input) {
    const std::string output = built.program->run({input, {{"PICK", std::to_string(pick)}}}).output;
    return output.substr(0, output.find(' '));
  }

  /// Exactly the ill-formed candidates are rejected, and the others do what they say.
  void checkMixture(const Language &language, uint64_t seed) {
    Words good = commonGood, bad = commonBad;
    append(good, language.good);
    append(bad, language.bad);
    Random random(seed);
    std::vector<std::pair<std::string, bool>> mixture;
    for (const std::string &code : bad)
      for (size_t copies = 1 + random.below(2); copies > 0; --copies)
        mixture.emplace_back(code, false);
    for (size_t i = 0; i < 5 * good.size(); ++i)
      mixture.emplace_back(good[i % good.size()], true);
    for (size_t i = mixture.size(); i > 1; --i)
      std::swap(mixture[i - 1], mixture[random.below(i)]);
    mixture.insert(mixture.begin(), {"$$ = N + mine;", true});
    mixture.insert(mixture.end(), 2, {"$$ = N + mine;", false});

    Words halves[2];
    for (size_t i = 0; i < mixture.size(); ++i) {
      std::string &code = mixture[i].first;
      for (size_t at = 0; (at = code.find('N', at)) != std::string::npos; ++at)
        if (!isLetter(code[at + 1]) && !isLetter(code[at - 1]))
          code.replace(at, 1, std::to_string(1000 + i));
      halves[2 * i >= mixture.size()].push_back(code);
    }
    CandidateBuild built = build(halves[0], halves[1]);
    ASSERT_EQ(built.rejections.size(), mixture.size());
    for (size_t i = 0; i < mixture.size(); ++i) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ": " + mixture[i].first);
      if (!mixture[i].second)
        EXPECT_NE(built.rejections[i], "");
      else if (!built.rejections[i].empty())
        ADD_FAILURE() << built.rejections[i];
      else
        EXPECT_EQ(valueOf(built, i, i < halves[0].size() ? "1+2" : "123"),
                  std::to_string(1000 + i));
    }
  }

  void openProject(const std::string &command) {
    options.buildCommand = command;
    options.runCommand = "./prog";
    open("gram.y");
  }
};

TEST_F(Candidates, OnlyTheIllFormedAreRejectedInC) {
  writeGrammar("gram.y", c);
  open("gram.y");
  for (uint64_t seed = 1; seed <= 3; ++seed)
    checkMixture(c, seed);
}

TEST_F(Candidates, OnlyTheIllFormedAreRejectedInCxx) {
  writeGrammar("gram.yy", cxx);
  open("gram.yy");
  checkMixture(cxx, 4);
}

TEST_F(Candidates, AProjectsWerrorSinksNone) {
  writeGrammar("gram.y", c);
  write({{"Makefile", "CFLAGS = -O2 -MMD -Wall -Wextra -Werror -Wfatal-errors\nprog: gram.o\n"
                      "\t$(CC) -o $@ $^\n-include gram.d\n.PRECIOUS: gram.c\n"}});
  openProject("make");
  checkMixture(c, 5);
}

TEST_F(Candidates, ACompilerThatIsCalledByPathIsUsed) {
  writeGrammar("gram.y", c);
  write({{"other.c", "int other;\n"}});
  openProject("bison gram.y && " + findProgram("gcc").value() +
              " -pipe other.c gram.tab.c -o prog");
  checkMixture(c, 6);
}

TEST_F(Candidates, ClangIsUnderstoodToo) {
  if (!findProgram("clang++"))
    GTEST_SKIP();
  writeGrammar("gram.y", c);
  write({{"other.c", "int other;\n"}});
  openProject("bison gram.y && clang -Werror -I. other.c gram.tab.c -o prog");
  checkMixture(c, 7);
  writeGrammar("gram.y", cxx);
  openProject("bison gram.y && clang++ -x c++ other.c gram.tab.c -o prog");
  checkMixture(cxx, 8);
}

TEST_F(Candidates, CodeAroundThemKeepsItsLines) {
  writeGrammar("gram.y", c);
  open("gram.y");
  const Stimulus input{"1+2", {{"PICK", "-1"}}};
  EXPECT_EQ(build({"$$ = 1;", "$$ = nowhere;"}).program->run(input).output,
            builder->buildStock(text)->run(input).output);
}

TEST_F(Candidates, AFaultOfTheCodeAroundThemIsThrown) {
  writeGrammar("gram.y", c);
  open("gram.y");
  const std::string sound = text;
  for (const auto &[fault, message] :
       Files{{"$$ = yours;", "yours"}, {"$$ = $7;", "$7"}, {"$$ = absent(1);", "absent"}}) {
    text = replaced(sound, "$$ = 0;", fault);
    EXPECT_THAT(failureOf([&] { build({"$$ = 1;", "$$ = absent(2);"}); }), HasSubstr(message));
  }
}

TEST_F(Candidates, TheGrammarsOwnHabitsAreAllowed) {
  writeGrammar("gram.y", c);
  open("gram.y");
  text = replaced(text, "$$ = 0;", "$$ = length(fixed) + toupper(0);");
  EXPECT_THAT(build({"$$ = toupper(1);", "$$ = length(fixed);", "$$ = tolower(1);"}).rejections,
              testing::ElementsAre("", "", HasSubstr("tolower")));
}

TEST_F(Candidates, OneThatIsNotCompiledIsRejected) {
  writeGrammar("gram.y", c);
  open("gram.y");
  text = replaced(text, "/*A*/", "\n#if 0\n/*A*/\n#endif\n");
  EXPECT_THAT(build({"$$ = 1;"}, {"$$ = 2;"}).rejections,
              testing::ElementsAre(HasSubstr("#if"), ""));
}

TEST_F(Candidates, BadOnesCostAProjectNoSecondBuild) {
  writeGrammar("gram.y", c);
  write({{"other.c", "#include \"y.tab.h\"\nint other;\n"},
         {"configure", "echo >>\"$1\"\n"},
         {"Makefile", "prog: y.tab.o other.o\n\t$(CC) -o $@ $^\ny.tab.c: gram.y\n\tyacc -d gram.y\n"
                      "other.o: y.tab.c\n"}});
  const std::string log = installCountingCompiler();
  openProject("sh configure " + log + ".configure && make CC=counting-gcc");
  build({"$$ = 1;"});
  writeFile(log, "");
  const unsigned before = job.costs.builds;
  build({"$$ = 2;", "$$ = nowhere;", "$$ = $9;"});
  EXPECT_EQ(job.costs.builds, before + 1);
  EXPECT_THAT(readFile(log)->text, Not(HasSubstr("other.c")));
  EXPECT_EQ(readFile(log + ".configure")->text, "\n");
}

TEST_F(Candidates, ARuleThatBothGeneratesAndCompilesCostsNoSecondRunOfBison) {
  writeGrammar("gram.y", c);
  write({{"Makefile", "prog: gram.y\n\tbison gram.y\n\t$(CC) -o $@ gram.tab.c\n"}});
  const std::string log = installCounting("bison", findProgram("bison").value());
  openProject("make");
  builder->bisonCommand();
  for (const std::string number : {"41", "42"}) {
    writeFile(log, "");
    CandidateBuild built = build({"$$ = " + number + ";"});
    EXPECT_EQ(valueOf(built, 0, "1+2"), number);
    EXPECT_THAT(splitLines(readFile(log)->text), testing::SizeIs(1));
  }
}

TEST_F(Candidates, SplicedOnesNeedM4OnlyForANewReference) {
  writeGrammar("gram.y", c);
  write({{"apart.mk", "prog: gram.c\n\t$(CC) -o $@ $^\ngram.c: gram.y\n\tbison -o $@ $<\n"},
         {"joined.mk", "prog: gram.y\n\tbison gram.y\n\t$(CC) -o $@ gram.tab.c\n"}});
  const std::string log = installCounting("m4", findProgram("m4").value());
  setenv("M4", (directoryOf(log) + "/m4").c_str(), 1);
  for (const std::string command : {"", "make -f apart.mk", "make -f joined.mk"}) {
    SCOPED_TRACE(command);
    command.empty() ? open("gram.y") : openProject(command);
    builder->generate(text);
    text = replaced(text, "/*A*/", std::string(startOfSplice) + "/*A*/" + std::string(endOfSplice));
    const auto runsOfM4For = [&](const std::string &code, const std::string &value) {
      writeFile(log, "");
      CandidateBuild built = build({code, "$$ = $9;"});
      EXPECT_EQ(valueOf(built, 0, "1+2"), value);
      return llvm::count(readFile(log)->text, '\n');
    };
    runsOfM4For("$$ = $1 + 40;", "41");
    EXPECT_EQ(runsOfM4For("$$ = sizeof \"$3\" /* $3 */ + $1;", "4"), 0);
    EXPECT_EQ(runsOfM4For("$$ = $3 + 40;", "42"), 1);
    EXPECT_EQ(runsOfM4For("$$ = $1 * 7;", "7"), 0);
  }
  unsetenv("M4");
}

TEST_F(Candidates, PrecompiledHeadersChangeNoVerdict) {
  writeGrammar("gram.yy", {"#include <vector>\n"});
  open("gram.yy");
  for (const std::string number : {"41", "42", "43"}) {
    CandidateBuild built = build(
        {"$$ = std::vector<int>(" + number + ").size();", "$$ = std::vector<int>().length();"});
    EXPECT_EQ(valueOf(built, 0, "1+2"), number);
    EXPECT_THAT(built.rejections[1], HasSubstr("length"));
  }
  EXPECT_TRUE(headers.areCompiled());
}

TEST_F(Candidates, AProjectStillBuildsAfterBisonHasRefusedItsGrammar) {
  writeGrammar("gram.y", c);
  write({{"Makefile", "prog: gram.o\n\t$(CC) -o $@ $^\ngram.c: gram.y\n\tbison -o $@ $<\n"}});
  openProject("make");
  build({"$$ = 1;"});
  const std::string sound = std::exchange(text, replaced(text, "$$ = 0;", "$$ = $7;"));
  EXPECT_THAT(failureOf([&] { build({"$$ = 1;"}); }), HasSubstr("$7"));
  text = sound;
  CandidateBuild built = build({"$$ = 43;"});
  EXPECT_EQ(valueOf(built, 0, "1+2"), "43");
}

TEST(ConfigureSteps, AreLeftOutOfAPlainChainOnly) {
  EXPECT_EQ(withoutConfigureSteps("mkdir b && cd b && cmake .. && make -j2"), "cd b && make -j2");
  EXPECT_EQ(withoutConfigureSteps("CFLAGS='-g -O' ./configure >/dev/null 2>&1 && make"), "make");
  EXPECT_EQ(withoutConfigureSteps("cmake -B b && cmake --build b"), "cmake --build b");
  for (const char *command :
       {"rm -rf b && cmake -B b && make -C b", "./configure; make", "./configure && ./build.sh",
        "echo './configure && make'", "./configure || true && make", "cmake -E copy a b && make"})
    EXPECT_EQ(withoutConfigureSteps(command), command);
}

} // namespace
} // namespace yf::build
