#include "prior/RepairFeatures.h"

#include "edits/Fixture.h"

namespace yf::prior {
namespace {

class RepairFeaturesTest : public edits::RewriteTest {
protected:
  bool freezesRead(const std::string &present, const std::string &repaired) {
    prepare({{"n", "N S", present}, {"n", "N S", repaired}});
    return findFrozenRead(catalog->actions[0], catalog->actions[1]) != nullptr;
  }
};

TEST_F(RepairFeaturesTest, ACallOfLiteralsIsAConstant) {
  EXPECT_TRUE(freezesRead("$$ = wrap($1);", "$$ = wrap(named(\"7\"));"));
}

TEST_F(RepairFeaturesTest, ACallOfAnotherValueIsNone) {
  EXPECT_FALSE(freezesRead("$$ = wrap($1);", "$$ = wrap(named($2));"));
}

} // namespace
} // namespace yf::prior
