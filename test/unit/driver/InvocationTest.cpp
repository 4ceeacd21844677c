#include "driver/Invocation.h"
#include "driver/Output.h"
#include "support/Files.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>
#include <llvm/Support/JSON.h>

#include <filesystem>

namespace yf::driver {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

Options parse(const std::string &line) { return parseOptions(splitWords(line)); }

TEST(CommandLine, TakesEverySpellingOfAValue) {
  const Options options = parse(
      "-e a g.y -eb --examples c --examples=d lex.l -iqj3 --cflags -DX --cflags='-O1 \"-DY=a b\"' "
      "--use 'f, g' --use=f,h --run-timeout .5 --run=x --engine enum -- -x.c");
  EXPECT_EQ(options.grammarPath, "g.y");
  EXPECT_THAT(options.examplePaths, ElementsAre("a", "b", "c", "d"));
  EXPECT_THAT(options.build.sources, ElementsAre("lex.l", "-x.c"));
  EXPECT_THAT(options.build.cflags, ElementsAre("-DX", "-O1", "-DY=a b"));
  EXPECT_THAT(options.use, ElementsAre("f", "g", "h"));
  EXPECT_TRUE(options.output.inPlace);
  EXPECT_EQ(options.job.level, Log::Level::Quiet);
  EXPECT_EQ(options.job.threads, 3U);
  EXPECT_EQ(options.build.runTimeout, 0.5);
  EXPECT_EQ(options.build.runCommand, "x");
  EXPECT_EQ(options.synth.engine, judge::Engine::Enum);
  EXPECT_EQ(parse("-o - g.y").output.path, "-");
}

TEST(CommandLine, ReadsTokensAndVariations) {
  const inputs::ExploreOptions options =
      parse("--token EQ=== --token \"'='=:=\" --vary x=-3..5 --vary y=0..1.5").explore;
  EXPECT_THAT(options.tokens, ElementsAre(Pair("EQ", "=="), Pair("'='", ":=")));
  EXPECT_THAT(options.variations, ElementsAre(testing::FieldsAre("x", -3, 5, false),
                                              testing::FieldsAre("y", 0, 1.5, true)));
}

TEST(CommandLine, SaysWhatIsWrong) {
  const Environment calls = {
      {"", "no grammar is given"},
      {"g.y", "no examples are given"},
      {"g.y -e", "-e needs a value"},
      {"g.y -qe", "needs a value"},
      {"g.y --timeout", "--timeout needs a value"},
      {"g.y --exampels x", "unknown option '--exampels'; did you mean '--examples'?"},
      {"g.y --timeuot=3", "did you mean '--timeout'?"},
      {"g.y -qz", "unknown option '-z'"},
      {"g.y --strict=yes", "--strict takes no value"},
      {"g.y -j0", "-j takes a whole number from 1"},
      {"g.y --timeout=nan", "--timeout takes a number of seconds above 0, not 'nan'"},
      {"g.y --vary x=5..1", "with LO at most HI"},
      {"g.y --engine z3", "auto, cvc5 or enum"},
      {"g.y -o ''", "-o needs a value that is not empty"},
      {"g.y --ask --oracle x", "--ask and --oracle cannot"},
      {"g.y --ask -i -o x", "-i and -o cannot"}};
  for (const auto &call : calls)
    EXPECT_THAT(failureOf([&] { checkOptions(parse(call.first)); }), HasSubstr(call.second));
}

TEST(CommandLine, NamesTheResultAfterTheGrammar) {
  EXPECT_EQ(defaultOutputPath("a.b/parse.yy"), "a.b/parse.filled.yy");
  EXPECT_EQ(defaultOutputPath("gram"), "gram.filled");
}

/// Calls the tool in a directory of its own, with a pipeline that stands in for the real one.
struct Call : testing::Test {
  Job job{{}};
  fs::path before = fs::current_path();
  std::string filled = "one\nTWO";
  std::function<void(Report &)> during = [](Report &) {};
  std::string output, errors;

  Call() {
    fs::current_path(job.makeDirectory("user"));
    writeFile("g.y", "one\ntwo");
  }
  ~Call() override { fs::current_path(before); }

  int call(const std::string &line) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status =
        invoke(splitWords(line + " -e examples"), "", [&](Job &, const Options &, Report &report) {
          during(report);
          return filled;
        });
    output = testing::internal::GetCapturedStdout();
    errors = testing::internal::GetCapturedStderr();
    return status;
  }
  std::string listing() { return runShell(job, "LC_ALL=C ls -A | tr '\n' ' '").output; }
  static llvm::json::Object report() {
    return *llvm::cantFail(llvm::json::parse(readFile("r")->text)).getAsObject();
  }
};

TEST_F(Call, LeavesAnUnchangedResultAlone) {
  ASSERT_EQ(call("g.y"), 0);
  EXPECT_EQ(readFile("g.filled.y")->text, filled);
  const auto past = fs::last_write_time("g.filled.y") - std::chrono::hours(1);
  fs::last_write_time("g.filled.y", past);
  ASSERT_EQ(call("g.y"), 0);
  EXPECT_EQ(fs::last_write_time("g.filled.y"), past);
}

TEST_F(Call, WritesNoFileWhenToldSo) {
  EXPECT_EQ(call("g.y -o -"), 0);
  EXPECT_EQ(output, filled);
  EXPECT_EQ(call("g.y --check -o x") + call("g.y --diff -i"), 0);
  EXPECT_EQ(listing(), "g.y ");
}

TEST_F(Call, KeepsEveryOriginalBesideTheRealFile) {
  fs::permissions("g.y", fs::perms(0600));
  fs::create_symlink("g.y", "link.y");
  for (const char *text : {"a", "b", "b", "c"}) {
    filled = text;
    ASSERT_EQ(call("link.y -i"), 0);
  }
  EXPECT_EQ(listing(), "g.y g.y.~1~ g.y.~2~ g.y~ link.y ");
  EXPECT_EQ(runShell(job, "cat g.y~ g.y.~1~ g.y.~2~ g.y; stat -c ' %a' g.y g.y~").output,
            "one\ntwoabc 600\n 600\n");
}

TEST_F(Call, KeepsAnEditMadeMeanwhile) {
  during = [](Report &) { writeFile("g.y", "edited"); };
  EXPECT_EQ(call("g.y -i --report r"), 2);
  EXPECT_EQ(readFile("g.y")->text, "edited");
  EXPECT_EQ(report().getString("status")->str(), "error");
}

TEST_F(Call, RefusesABadDestinationBeforeAnyWork) {
  during = [](Report &) { ADD_FAILURE(); };
  fs::create_symlink("g.y", "link");
  for (const char *flags :
       {"-o ./g.y", "-o link", "--report g.y", "--save-examples examples", "-o no/x", "-o .",
        "-o x --save-examples ./x", "-o - --report -", "--emit-sygus g.y"})
    EXPECT_EQ(call("g.y " + std::string(flags)), 2) << flags;
  EXPECT_EQ(listing(), "g.y link ");
}

TEST_F(Call, PrintsADiffThatPatchAndGitTake) {
  filled = "one\r\nTWO";
  for (const std::string name : {"sub/a b.y", "sub/é\"$[\\].y"}) {
    for (const char *apply : {"patch -p1", "git apply"}) {
      fs::create_directory("sub");
      writeFile(name, "one\r\ntwo");
      ASSERT_EQ(call(shellQuote("./sub/../" + name) + " --diff"), 0);
      EXPECT_TRUE(runShell(job, apply, {{}, {}, {}, output}).succeeded()) << apply << output;
      EXPECT_EQ(readFile(name)->text, filled);
    }
  }
}

TEST_F(Call, ReportsAlsoAFailure) {
  during = [](Report &report) {
    report.holes.push_back({"h", "\"\xe9\"", judge::Engine::Cvc5, {}});
    report.rivals = {warning({}, "rival"), note({}, "input")};
    throw Failure(Failure::Kind::NoAnswer, {error({}, "nothing fits")});
  };
  EXPECT_EQ(call("g.y --report r"), 1);
  EXPECT_EQ(errors, "yacc-fill: error: nothing fits\n");
  EXPECT_EQ(listing(), "g.y r ");
  const llvm::json::Object json = report();
  EXPECT_EQ(json.getString("status")->str(), "no-answer");
  EXPECT_EQ(
      json.getArray("holes")->front(),
      llvm::json::Value(llvm::json::Object{{"name", "h"}, {"code", "\"é\""}, {"engine", "cvc5"}}));
  EXPECT_EQ(json.getArray("rivals")->size(), 1U);
  for (const char *key : {"refutations", "builds", "runs", "seconds"})
    EXPECT_NE(json.get(key), nullptr) << key;
}

TEST_F(Call, SurvivesAnUnforeseenException) {
  during = [](Report &) { throw std::out_of_range("oops"); };
  EXPECT_EQ(call("g.y"), 2);
  EXPECT_THAT(errors, HasSubstr("internal error: oops"));
}

TEST_F(Call, ExplainsItself) {
  EXPECT_EQ(call("--version"), 0);
  EXPECT_THAT(output, testing::ContainsRegex("^yacc-fill [0-9.]+\nBison 3[0-9.]+ .*\ncvc5"));
  EXPECT_EQ(call("--help"), 0);
  EXPECT_LT(splitLines(output).size(), 80U);
  for (const std::string_view line : splitLines(output))
    EXPECT_LE(line.size(), 80U) << line;
}

} // namespace
} // namespace yf::driver
