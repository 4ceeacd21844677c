#include "judge/Loss.h"

#include <gmock/gmock.h>

namespace yf::judge {
namespace {

Shortfall shortfallTo(const std::string &expected, const std::string &printed, int status = 0) {
  return shortfallOf({{}, expected}, {{}, status, printed});
}

float lossTo(const std::string &expected, const std::string &printed, int status = 0) {
  return shortfallTo(expected, printed, status).loss;
}

float lossOfTest(const std::string &report) {
  Example test;
  test.input.isTest = true;
  return shortfallOf(test, {{}, 1, report}).loss;
}

TEST(Loss, SplitsOutputIntoWordsSignsAndIndentation) {
  EXPECT_THAT(tokensOfOutput("(add 12 x)\n  y"),
              testing::ElementsAre("(", "add", "12", "x", ")", "\n", "  ", "y"));
}

TEST(Loss, CreditsTheRightPartOfAWord) {
  EXPECT_LT(lossTo("mov r12", "mov r7"), lossTo("mov r12", "mov x7"));
}

TEST(Loss, GrowsWithWhatIsWrong) {
  const std::string expected = "(add (mul 1 2) 3)";
  EXPECT_LT(lossTo(expected, "(add (sub 1 2) 3)"), lossTo(expected, "(add (sub 7 8) 3)"));
  EXPECT_LT(lossTo(expected, "(add (sub 7 8) 3)"), lossTo(expected, ""));
  EXPECT_GT(lossTo(expected, "(add (mul 2 1) 3)"), lossTo("1", "1", 0));
}

TEST(Loss, PrefersAWrongPartToNone) {
  EXPECT_LT(lossTo("(neg (var x))", "(neg (num 0))"), lossTo("(neg (var x))", "(neg)"));
}

TEST(Loss, SeesTheOrderOfLinesThatStartAlike) {
  const std::string expected = "load a\nload b\nload c\nadd";
  EXPECT_LT(lossTo(expected, "load a\nload b\nload c\nsub"),
            lossTo(expected, "load b\nload a\nload c\nsub"));
}

TEST(Loss, PutsAWrongStatusFurtherAndAnEarlyCrashFurthest) {
  EXPECT_LT(lossTo("1 2", "1 3"), lossTo("1 2", "1 3", 1));
  const ProcessResult crash{ProcessResult::End::Signalled, 11, "1 2"};
  const float late = shortfallOf({{}, "1 2"}, crash, 100).loss;
  EXPECT_GT(late, lossTo("1 2", "", 1));
  EXPECT_GT(shortfallOf({{}, "1 2"}, {crash.end, 11, "1"}, 100).loss, late);
  EXPECT_GT(shortfallOf({{}, "1 2"}, crash, 3).loss, late);
}

TEST(Loss, TakesAParseThatStopsShortForACrash) {
  EXPECT_TRUE(shortfallOf({{}, "1 2"}, {{}, 0, "1"}, 1, true).isCrash);
}

TEST(Loss, NamesTheSameFaultWhateverElseIsWrong) {
  const std::string expected = "(add 1 2) and then (mul 3 4)";
  const Faults one = *shortfallTo(expected, "(sub 1 2) and then (mul 3 4)").faults,
               both = *shortfallTo(expected, "(sub 1 2) and then (div 3 4)").faults;
  EXPECT_THAT(one, testing::IsSubsetOf(both));
  EXPECT_EQ(both.size(), 2 * one.size());
}

TEST(Loss, CountsTheChecksThatATestReports) {
  EXPECT_LT(lossOfTest("ok a\nFAIL b\n"), lossOfTest("FAIL a\nFAIL b\n"));
  EXPECT_LT(lossOfTest("ok 1\nok 2\nnot ok 3\n"), lossOfTest("ok 1\nnot ok 2\n"));
}

} // namespace
} // namespace yf::judge
