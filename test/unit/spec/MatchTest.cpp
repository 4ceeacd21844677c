#include "spec/Match.h"
#include "spec/InputFile.h"
#include "spec/Oracle.h"
#include "support/Files.h"
#include "support/Helpers.h"

#include <gmock/gmock.h>

#include <cstdio>

namespace yf {
namespace {

using testing::HasSubstr;
using Kind = OracleAnswer::Kind;

Example expecting(const std::string &output) {
  return parseExamples(sourceOf("e", "x => " + output))[0];
}
Example expectingLines(const std::string &lines) { return {{}, lines}; }
ProcessResult printing(const std::string &output) { return {{}, 0, output}; }

void expectAll(Match verdict, const Environment &pairs) {
  for (const auto &[expected, printed] : pairs)
    EXPECT_EQ(match(expectingLines(expected), printing(printed), false), verdict)
        << expected << " / " << printed;
}

TEST(Matching, IgnoresLineEndsAndTheSpellingOfNumbers) {
  expectAll(Match::Yes, {{"a\nb\n", "a \r\nb\t\r\n\n"},
                         {"26", "26.000"},
                         {"-0", "0"},
                         {"0.0", "-0"},
                         {"1e3", "1000"},
                         {"x=1.50;", "x=1.5;"},
                         {"nan", "-nan"},
                         {"inf", "INF"},
                         {"é", "\xe9"},
                         {".5", "0.5"}});
}

Example lastOf(const std::string &text) { return parseExamples(sourceOf("e", text)).back(); }

TEST(Matching, DropsIgnoredTextWithTheBlanksAfterIt) {
  const Example example = lastOf("%ignore >\n%ignore >> Go:\n%input\nx\n%output\n1\n2\n%end");
  const ProcessResult run = printing(">> Go:\n\n> 1\n> 2\n> ");
  EXPECT_THAT(comparedTexts(example, run), testing::Pair("1\n2", "1\n2"));
  EXPECT_EQ(match(example, run, true), Match::Yes);
  EXPECT_EQ(distance(example, printing("> 1\n> 3\n"), false), 1U);
  EXPECT_TRUE(parseExamples(sourceOf("e", "a => b\n%ignore c"))[0].comparison.ignored.empty());
}

TEST(Matching, TakesTheStatusThatIsStatedButNeverASignal) {
  const auto ends = [](const std::string &line, ProcessResult::End end, int status) {
    return match(lastOf(line + "\nx => 1"), {end, status, "1"}, false) == Match::Yes;
  };
  EXPECT_TRUE(ends("%status any", ProcessResult::End::Exited, 7));
  EXPECT_TRUE(ends("%status any", ProcessResult::End::Exited, 255));
  EXPECT_FALSE(ends("%status any", ProcessResult::End::Exited, 139));
  EXPECT_FALSE(ends("%status any", ProcessResult::End::Signalled, 11));
  EXPECT_TRUE(ends("%status 3", ProcessResult::End::Exited, 3));
  EXPECT_FALSE(ends("%status 3", ProcessResult::End::Exited, 0));
  for (const char *line : {"%status", "%status 256", "%status -1", "%ignore", "%stderr x"})
    EXPECT_THAT(failureOf([&] { lastOf(line); }), HasSubstr("e:1."));
}

TEST(Matching, ComparesStandardErrorWhenAsked) {
  const ProcessResult run{{}, 0, "1\n", "careful\n"};
  EXPECT_EQ(match(lastOf("x => 1"), run, false), Match::Yes);
  EXPECT_EQ(match(lastOf("%stderr\nx => 1"), run, false), Match::No);
  EXPECT_EQ(match(lastOf("%stderr\n%input\nx\n%output\n1\ncareful\n%end"), run, true), Match::Yes);
  EXPECT_THAT(comparedTexts(lastOf("x => %error care"), run), testing::Pair("care", "careful"));
}

TEST(Matching, KeepsItsDirectivesInSavedExamples) {
  const std::string text = "a => 1\n%ignore >\n%status any\nb => 2\n%status 0\n%stderr\nc => 3\n";
  EXPECT_EQ(formatExamples(parseExamples(sourceOf("e", text))), text);
}

TEST(Matching, GivesSlackToRoundingAndTruncation) {
  expectAll(Match::WithSlack, {{"3.02", "3.0272"},
                               {"3.03", "3.0272"},
                               {"-3.02", "-3.0272"},
                               {"3.03", "3.025"},
                               {"0.0", "-0.09"},
                               {"1.5e2", "159"},
                               {"1.0 2", "0.96 2"},
                               {"1:5", "1:05"}});
}

TEST(Matching, RefusesTheRest) {
  expectAll(Match::No, {{"26", "26.4"},
                        {"3.02", "3.03"},
                        {"3.02", "3.0149"},
                        {"0.1", "0.2"},
                        {"3.0272", "3.03"},
                        {"1.5", "-1.5"},
                        {"t1", "t01"},
                        {"1.0", "nan"},
                        {"inf", "-inf"},
                        {"a", " a"},
                        {"a b", "a  b"},
                        {"1", "1\n2"},
                        {"3-0", "30"},
                        {"1", ""},
                        {"a\nb", "a\n\nb"},
                        {"9007199254740993", "9007199254740992"},
                        {"100000000000000000000001", "100000000000000000000002"}});
}

TEST(Matching, TakesAnyNumberAsPrintfRoundsIt) {
  Random random(3);
  for (int round = 0; round < 2000; ++round) {
    const double value = (random.fraction() - 0.5) * double(1U << random.below(30));
    std::string rounded(64, '\0');
    std::string full(64, '\0');
    rounded.resize(
        std::snprintf(rounded.data(), 64, round % 2 != 0 ? "%.*f" : "%.*e", 1 + round % 7, value));
    full.resize(std::snprintf(full.data(), 64, "%.17g", value));
    ASSERT_NE(match(expecting(rounded), printing(full), false), Match::No)
        << rounded << " " << full;
  }
}

TEST(Matching, ComparesBytesWhenExact) {
  EXPECT_EQ(match(expecting("5"), printing("\t5\n"), false), Match::Yes);
  EXPECT_EQ(match(expecting("5"), printing("5\n"), true), Match::Yes);
  for (const char *printed : {"\t5\n", "5 \n", "5\r\n", "5\n\n", "5.0\n"})
    EXPECT_EQ(match(expecting("5"), printing(printed), true), Match::No);
  EXPECT_EQ(match(exampleFromRun({"x\n"}, printing("5\n")), printing("5"), true), Match::No);
}

TEST(Matching, TakesOnlyAnOwnExitForAnError) {
  EXPECT_EQ(match(expecting("%error"), {{}, 1, "junk"}, false), Match::Yes);
  EXPECT_EQ(match(expecting("%error zero"), {{}, 128, "", "by zero!\n"}, false), Match::Yes);
  EXPECT_EQ(match(expecting("%error zero"), {{}, 1, "zero", "other"}, false), Match::No);
  EXPECT_EQ(match(expecting("%error"), {{}, 136}, false), Match::No);
  EXPECT_EQ(match(expecting("%error"), {ProcessResult::End::Signalled, 8}, false), Match::No);
  EXPECT_EQ(match(expecting("%error"), printing(""), false), Match::No);
  EXPECT_EQ(match(expecting("5"), {{}, 1, "5"}, false), Match::No);
}

TEST(Matching, MeasuresHowManyPiecesDiffer) {
  const Example example = expecting("(add 1 22)");
  EXPECT_EQ(distance(example, printing("(add 1 22.0)"), false), 0U);
  EXPECT_EQ(distance(example, printing("(sub 1 22)"), false), 1U);
  EXPECT_EQ(distance(example, printing("(neg (add 1 22))"), false), 3U);
  EXPECT_EQ(distance(example, printing(""), false), 5U);
  const unsigned flood = distance(example, printing(std::string(100000, '!')), false);
  EXPECT_EQ(flood, 100000U);
  EXPECT_GT(distance(example, {{}, 139}, false), flood);
}

TEST(Matching, ExplainsAMismatch) {
  EXPECT_EQ(describeMismatch(expecting("5"), printing("6\n")), "expected '5', but it printed '6'");
  EXPECT_EQ(describeMismatch(expecting("5"), {{}, 1, "", "syntax error\n"}),
            "expected '5', but it exited with status 1 and said 'syntax error'");
  EXPECT_EQ(describeMismatch(expectingLines("a\nb\nc\nd\n"), printing("a\nb\nX\nd\n")),
            "the output differs at line 3 (- expected, + printed):\n  b\n- c\n+ X");
}

struct Oracles : testing::Test {
  Job job{{}};
  OracleAnswer ask(const std::string &command, double limit = 0) {
    return makeCommandOracle(job, command, limit)->ask({"in\n", {{"x", "3"}}, ".pml"});
  }
};

TEST_F(Oracles, GetAPathWhateverQuotesItStandsIn) {
  const std::string path = "a 'b\" $c";
  for (const char *command :
       {"printf %s {}", "printf %s '{}'", "printf %s \"{}\"", ": \\'; printf %s {}"})
    EXPECT_EQ(runShell(job, substituteInputFile(command, path)).output, path) << command;
  EXPECT_FALSE(mentionsInputFile("awk '{ print }' \\{}"));
}

TEST_F(Oracles, ThatAreCommandsAnswerOrSayWhyNot) {
  EXPECT_EQ(ask("cat - {}; basename {}; echo $x").example.output, "in\nin\ninput.pml\n3\n");
  EXPECT_TRUE(ask("echo no >&2; exit 1").example.expectsError);
  EXPECT_EQ(ask("kill -SEGV $$").description, "was killed by SIGSEGV");
  EXPECT_EQ(ask("sleep 1000", 0.05).kind, Kind::Hung);
  EXPECT_THAT(failureOf([&] { ask("./no-such-oracle"); }), HasSubstr("cannot run the oracle"));
  EXPECT_EQ(job.costs.oracleQuestions, 5U);
}

TEST_F(Oracles, ThatArePeopleMaySkipAndStop) {
  const std::string typed = job.scratch() + "/typed";
  writeFile(typed, " 5\r\n\nskip\n%error\n%output\n a\nb\n%end\n");
  ASSERT_NE(std::freopen(typed.c_str(), "r", stdin), nullptr);
  const std::unique_ptr<Oracle> person = makePersonOracle(job);
  testing::internal::CaptureStderr();
  EXPECT_EQ(person->ask({"2 + 3\n", {{"x", "1"}}}).example.output, "5");
  EXPECT_EQ(person->ask({}).kind, Kind::Skipped);
  EXPECT_EQ(person->ask({}).kind, Kind::Skipped);
  EXPECT_TRUE(person->ask({}).example.expectsError);
  EXPECT_EQ(person->ask({}).example.output, " a\nb\n");
  EXPECT_EQ(person->ask({}).kind, Kind::Finished);
  EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("with x=1:\n2 + 3 => "));
}

} // namespace
} // namespace yf
