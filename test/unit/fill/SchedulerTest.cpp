#include "fill/Scheduler.h"

#include "rewrite/Write.h"
#include "search/Pairs.h"

namespace yf::fill {
namespace {

class SchedulerTest : public search::PairsTest {
protected:
  std::string codeOf(const Scheduler &scheduler, unsigned hole) const {
    return rewrite::describeTerm(*sketch, sketch->holes[hole], *scheduler.solution.terms[hole]);
  }
};

TEST_F(SchedulerTest, FillsHolesThatNoExampleReachesAlone) {
  addExample("a1b2", "round (1); and then square [2]; and then");
  addExample("b3a4", "square [3]; and then round (4); and then");
  Scheduler scheduler(*tools);
  scheduler.meet(cases);
  EXPECT_EQ(codeOf(scheduler, 0), "round_($2)");
  EXPECT_EQ(codeOf(scheduler, 1), "square($2)");
}

TEST_F(SchedulerTest, LeavesAHoleThatNoExampleReachesUntilOneDoes) {
  addExample("a1", "angle <1>; and then");
  Scheduler scheduler(*tools);
  scheduler.meet(cases);
  EXPECT_EQ(scheduler.solution.terms[1], nullptr);
  addExample("a2b5", "angle <2>; and then plain 5; and then");
  scheduler.meet(cases);
  EXPECT_EQ(codeOf(scheduler, 0), "angle($2)");
  EXPECT_EQ(codeOf(scheduler, 1), "plain($2)");
}

} // namespace
} // namespace yf::fill
