#include "search/NearMisses.h"

#include <gmock/gmock.h>

namespace yf::search {
namespace {

/// A block with one call of the function that has this number.
Attempt calling(uint64_t function, float loss, float cost) {
  const auto block = std::make_shared<Template>(), call = std::make_shared<Template>();
  block->kind = Template::Kind::Block;
  call->kind = Template::Kind::Call;
  call->label = function;
  return {{{0, makeTree(*block, {makeTree(*call)})}}, cost, 1, 0, loss, uint64_t(loss)};
}

TEST(NearMisses, DoubtsTheFartherMore) {
  NearMisses misses(false);
  const AttemptPtr far = misses.add(calling(1, 20, 3)), near = misses.add(calling(1, 10, 3));
  EXPECT_THAT(misses.all(), testing::ElementsAre(near, far));
  EXPECT_EQ(misses.doubtOf(near), 0);
  EXPECT_GT(misses.doubtOf(far), 0);
}

TEST(NearMisses, DropsFarDearerCodeThatFailsAlike) {
  NearMisses misses(false);
  const AttemptPtr dear = misses.add(calling(1, 10, 9)), cheap = misses.add(calling(2, 10, 3));
  EXPECT_THAT(misses.all(), testing::ElementsAre(cheap));
  EXPECT_EQ(misses.doubtOf(dear), std::nullopt);
}

TEST(NearMisses, VeryDearCodeMustGainWhatMoreItCosts) {
  EXPECT_TRUE(calling(1, 99, 9).isCloserThan(calling(1, 100, 3)));
  EXPECT_FALSE(calling(1, 99, 66).isCloserThan(calling(1, 100, 60)));
  EXPECT_TRUE(calling(1, 80, 66).isCloserThan(calling(1, 100, 60)));
}

TEST(NearMisses, KeepsALikelyNicheBehindCloserAccidents) {
  NearMisses misses(false);
  const AttemptPtr likely = misses.add(calling(1, 100, 2));
  for (int accident = 2; accident < 30; ++accident)
    misses.add(calling(accident, float(accident), 12));
  EXPECT_THAT(misses.all(), testing::Contains(likely));
  EXPECT_LT(misses.all().size(), 12U);
}

} // namespace
} // namespace yf::search
