#include "search/EarlyStops.h"

#include <gtest/gtest.h>

namespace yf::search {
namespace {

TEST(EarlyStopsTest, AStopMayNotCutOffTheOnlyExampleOfAHole) {
  judge::Case both, second;
  both.holes = {0, 1};
  second.holes = {1};
  judge::Outcome outcome;
  outcome.calls.push_back({0});
  EXPECT_FALSE(cutsOffHole({&both}, both, outcome));
  outcome.stop = judge::Outcome::Stop::BeforeMoreInput;
  EXPECT_TRUE(cutsOffHole({&both}, both, outcome));
  EXPECT_FALSE(cutsOffHole({&both, &second}, both, outcome));
}

} // namespace
} // namespace yf::search
