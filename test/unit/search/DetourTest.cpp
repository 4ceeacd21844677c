#include "search/Detour.h"

#include <gtest/gtest.h>

#include <cmath>

namespace yf::search {
namespace {

size_t movesUntilBuild(Detour detour, bool isSingle = false) {
  detour.notePostponed(isSingle, 0);
  size_t moves = 0;
  for (; !detour.isBuildDue(); ++moves)
    detour.noteTried(1);
  EXPECT_FALSE(detour.isForLikelyMoves());
  return moves;
}

TEST(Detour, NoBuildIsDueWhileNothingWaits) {
  Detour detour(1, 1);
  for (int move = 0; move < 10'000; ++move)
    detour.noteTried(30);
  detour.noteRuns(10'000);
  EXPECT_FALSE(detour.isBuildDue());
}

TEST(Detour, LastsLongerAfterVainBuildsAndForMoreHoles) {
  const size_t first = movesUntilBuild({1, 1});
  EXPECT_EQ(movesUntilBuild({3, 1}), 3 * first);
  EXPECT_EQ(movesUntilBuild({1, 2}), 2 * first);
}

TEST(Detour, IsShortForAMoveThatWasAddedByItself) {
  EXPECT_LT(10 * movesUntilBuild({1, 1}, true), movesUntilBuild({1, 1}));
}

TEST(Detour, EndsOnceTheMovesThatWaitAreFarLikelier) {
  Detour detour(1, 1);
  detour.notePostponed(false, std::exp(-2.0F));
  detour.noteTried(3);
  EXPECT_FALSE(detour.isBuildDue());
  detour.noteTried(12);
  EXPECT_TRUE(detour.isBuildDue());
  EXPECT_TRUE(detour.isForLikelyMoves());
}

} // namespace
} // namespace yf::search
