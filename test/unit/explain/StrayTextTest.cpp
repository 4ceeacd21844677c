#include "explain/StrayText.h"

#include <gmock/gmock.h>

namespace yf::explain {
namespace {

bool isAlwaysFixed(const std::string &) { return true; }

TEST(StrayText, FindsAPromptThatNoExampleExpects) {
  EXPECT_THAT(findStrayTexts({"3", "12"}, {"calc> 3\n", "calc> 12\n"}, isAlwaysFixed),
              testing::ElementsAre(testing::StartsWith("calc>")));
}

TEST(StrayText, LeavesTextThatTheExamplesExpect) {
  EXPECT_THAT(findStrayTexts({"sum 3", "sum 12"}, {"sum 1\n", "sum 1\n"}, isAlwaysFixed),
              testing::Not(testing::Contains(testing::HasSubstr("sum"))));
}

TEST(StrayText, LeavesTextThatAHoleMayChange) {
  EXPECT_THAT(findStrayTexts({"3", "12"}, {"calc> 3\n", "calc> 12\n"},
                             [](const std::string &) { return false; }),
              testing::IsEmpty());
}

} // namespace
} // namespace yf::explain
