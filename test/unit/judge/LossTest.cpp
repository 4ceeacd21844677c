#include "judge/Loss.h"

#include <gmock/gmock.h>

namespace yf::judge {
namespace {

unsigned distanceTo(const std::string &expected, const std::string &printed, int status = 0) {
  return distanceOfFailure({{}, expected}, {{}, status, printed});
}

TEST(Distance, SplitsOutputIntoWordsSignsAndIndentation) {
  EXPECT_THAT(tokensOfOutput("(add 12 x)\n  y"),
              testing::ElementsAre("(", "add", "12", "x", ")", "\n", "  ", "y"));
}

TEST(Distance, GrowsWithWhatIsWrong) {
  const std::string expected = "(add (mul 1 2) 3)";
  EXPECT_LT(distanceTo(expected, "(add (sub 1 2) 3)"), distanceTo(expected, "(add (sub 7 8) 3)"));
  EXPECT_LT(distanceTo(expected, "(add (sub 7 8) 3)"), distanceTo(expected, ""));
  EXPECT_GT(distanceTo(expected, "(add (mul 2 1) 3)"), 1U);
}

TEST(Distance, SeesTheOrderOfLinesThatStartAlike) {
  const std::string expected = "load a\nload b\nload c\nadd";
  EXPECT_LT(distanceTo(expected, "load a\nload b\nload c\nsub"),
            distanceTo(expected, "load b\nload a\nload c\nsub"));
}

TEST(Distance, PutsAWrongStatusFurtherAndACrashFurthest) {
  EXPECT_LT(distanceTo("1 2", "1 3"), distanceTo("1 2", "1 3", 1));
  const ProcessResult crash{ProcessResult::End::Signalled, 11, "1 2"};
  EXPECT_GT(distanceOfFailure({{}, "1 2"}, crash), distanceTo("1 2", std::string(100'000, '!'), 1));
}

} // namespace
} // namespace yf::judge
