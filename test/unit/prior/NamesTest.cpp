#include "prior/Names.h"

#include <gtest/gtest.h>

namespace yf::prior {
namespace {

TEST(Names, AnOperatorsNameMayFollowAnInitial) {
  EXPECT_GT(bestAffinity("oadd", {"+"}), 0);
  EXPECT_LT(bestAffinity("oadd", {"+"}), bestAffinity("add", {"+"}));
  EXPECT_EQ(bestAffinity("osub", {"+"}), 0);
}

TEST(Names, AnotherOperatorsNameHasNoInitial) { EXPECT_EQ(bestAffinity("xor", {"|"}), 0); }

} // namespace
} // namespace yf::prior
