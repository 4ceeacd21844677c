#include "search/BuildTiming.h"

#include <gtest/gtest.h>

#include <cmath>

namespace yf::search {
namespace {

size_t movesUntilBuild(BuildTiming timing, bool isUrgent = false) {
  timing.notePostponed(isUrgent, 0);
  size_t moves = 0;
  for (; !timing.isBuildDue(); ++moves)
    timing.noteTried(1);
  EXPECT_FALSE(timing.isForLikelyMoves());
  return moves;
}

TEST(BuildTiming, NoBuildIsDueWhileNothingWaits) {
  BuildTiming timing(1, 1);
  for (int move = 0; move < 10'000; ++move)
    timing.noteTried(30);
  timing.noteRuns(10'000);
  EXPECT_FALSE(timing.isBuildDue());
}

TEST(BuildTiming, LastsLongerAfterVainBuildsAndForSlowOnes) {
  const size_t first = movesUntilBuild({1, 1});
  EXPECT_EQ(movesUntilBuild({3, 1}), 4 * first);
  EXPECT_EQ(movesUntilBuild({1, 2}), 2 * first);
}

TEST(BuildTiming, IsShortForAnUrgentMove) {
  EXPECT_LT(10 * movesUntilBuild({1, 1}, true), movesUntilBuild({1, 1}));
}

TEST(BuildTiming, EndsOnceTheMovesThatWaitAreFarLikelier) {
  BuildTiming timing(1, 1);
  timing.notePostponed(false, std::exp(-2.0F));
  timing.noteTried(3);
  EXPECT_FALSE(timing.isBuildDue());
  timing.noteTried(12);
  EXPECT_TRUE(timing.isBuildDue());
  EXPECT_TRUE(timing.isForLikelyMoves());
}

} // namespace
} // namespace yf::search
