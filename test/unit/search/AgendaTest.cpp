#include "search/Agenda.h"

#include <gmock/gmock.h>

namespace yf::search {
namespace {

using testing::ElementsAre;

class AgendaTest : public testing::Test {
protected:
  AgendaTest() {
    for (const float priority : {3.0F, 1.0F, 4.0F, 2.0F})
      agenda.add({nullptr, {}, 0, priority});
  }

  std::vector<float> takeAll(float maxPriority = HUGE_VALF) {
    std::vector<float> taken;
    while (const std::optional<Move> move = agenda.take(maxPriority))
      taken.push_back(move->priority);
    return taken;
  }

  Agenda agenda;
};

TEST_F(AgendaTest, KeepsWhatLiesBeyondTheBound) {
  EXPECT_THAT(takeAll(2.5F), ElementsAre(1, 2));
  EXPECT_THAT(takeAll(), ElementsAre(3, 4));
}

TEST_F(AgendaTest, KnowsItsBestMoveWithoutTakingIt) {
  EXPECT_EQ(agenda.leastPriority(), 1);
  EXPECT_THAT(takeAll(), ElementsAre(1, 2, 3, 4));
  EXPECT_EQ(agenda.leastPriority(), HUGE_VALF);
}

TEST_F(AgendaTest, GivesAPostponedMoveItsPlaceBack) {
  agenda.postpone(*agenda.take());
  EXPECT_THAT(takeAll(2), ElementsAre(2));
  agenda.resume();
  EXPECT_THAT(takeAll(), ElementsAre(1, 3, 4));
}

} // namespace
} // namespace yf::search
