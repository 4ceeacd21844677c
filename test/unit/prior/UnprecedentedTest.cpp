#include "prior/Unprecedented.h"

#include "edits/Fixture.h"

namespace yf::prior {
namespace {

class UnprecedentedTest : public edits::RewriteTest {
protected:
  /// Whether a part of the first action is, were it new.
  bool isInFirst(const std::vector<Sample> &samples) {
    prepare(samples);
    select(0);
    return anyPart(*withoutOrigins(catalog->actions[0]),
                   [&](const Tree &part) { return isUnprecedented(prior->siblings, part); });
  }
};

TEST_F(UnprecedentedTest, ANodeIsNoArray) { EXPECT_TRUE(isInFirst({{"n", "N", "$$ = &$1[3];"}})); }

TEST_F(UnprecedentedTest, UnlessAnotherActionTakesItForOne) {
  EXPECT_FALSE(isInFirst({{"n", "N", "$$ = &$1[3];"}, {"i", "N", "$$ = $1[1].size;"}}));
}

TEST_F(UnprecedentedTest, ACountOfArgumentsMustBeRightEvenIfItMayBeZero) {
  EXPECT_TRUE(isInFirst({{"n", "N", "$$ = tuple(3, $1);"},
                         {"n", "N N", "$$ = tuple(2, $1, $2);"},
                         {"n", "I", "$$ = tuple(0);"}}));
}

TEST_F(UnprecedentedTest, ALastArgumentThatIsAlwaysZeroIsNoCount) {
  EXPECT_FALSE(isInFirst({{"i", "I", "set_width(1);"}, {"i", "S", "set_width(0);"}}));
}

} // namespace
} // namespace yf::prior
