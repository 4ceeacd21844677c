#include "run/RunTimes.h"

#include <gtest/gtest.h>

#include <csignal>

namespace yf::run {
namespace {

using End = ProcessResult::End;

ProcessResult ran(End end, int status, double seconds) { return {end, status, "", "", seconds}; }

RunTimes withQuickRuns() {
  RunTimes times;
  times.note(1, ran(End::Exited, 0, 0.01));
  times.note(2, ran(End::Exited, 0, 0.01));
  times.note(3, ran(End::Exited, 0, 0.5));
  return times;
}

TEST(RunTimes, FirstRunsHaveNoLimitUntilOneRunsAway) {
  RunTimes times = withQuickRuns();
  EXPECT_EQ(times.limitFor(4, true), 0);
  times.note(4, ran(End::Flooded, 0, 3));
  EXPECT_DOUBLE_EQ(times.limitFor(5, true), 0.1 + 10 * 0.5);
}

TEST(RunTimes, ALoopThatEndsInACrashLengthensNoLimit) {
  RunTimes times = withQuickRuns();
  times.note(4, ran(End::Signalled, SIGSEGV, 4));
  times.note(5, ran(End::Signalled, SIGKILL, 6));
  EXPECT_DOUBLE_EQ(times.limitFor(1, false), 0.1 + 10 * 0.01 + 0.5);
}

TEST(RunTimes, AFirstCrashCountsOnlyUntilARunHasEnded) {
  RunTimes times;
  times.note(1, ran(End::Signalled, SIGSEGV, 4));
  EXPECT_GT(times.limitFor(2, false), 4);
  times.note(2, ran(End::Exited, 0, 0.01));
  EXPECT_DOUBLE_EQ(times.limitFor(2, false), 0.1 + 10 * 0.01 + 0.01);
}

TEST(RunTimes, AnInputThatHungGetsTheLimitOfATypicalOne) {
  RunTimes times = withQuickRuns();
  times.note(4, ran(End::TimedOut, 0, 10));
  EXPECT_DOUBLE_EQ(times.limitFor(4, false), times.limitFor(1, false));
}

TEST(RunTimes, ManyHangsShortenTheLimitOfTheirInputFirst) {
  RunTimes times = withQuickRuns();
  const double first = times.limitFor(1, false), other = times.limitFor(2, false);
  for (int hangs = 0; hangs < 4; ++hangs) {
    EXPECT_DOUBLE_EQ(times.limitFor(1, false), first);
    times.noteHang(1);
  }
  EXPECT_DOUBLE_EQ(times.limitFor(1, false), first / 2);
  EXPECT_DOUBLE_EQ(times.limitFor(2, false), other);
  for (int hangs = 0; hangs < 100; ++hangs)
    times.noteHang(1);
  EXPECT_DOUBLE_EQ(times.limitFor(1, false), 0.02 + 3 * 0.01);
  EXPECT_LT(times.limitFor(2, false), other / 2);
}

} // namespace
} // namespace yf::run
