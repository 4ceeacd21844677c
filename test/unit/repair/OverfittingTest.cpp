#include "repair/Overfitting.h"

#include "edits/Fixture.h"

namespace yf::repair {
namespace {

class OverfittingTest : public edits::RewriteTest {
protected:
  /// As an edit of "$$ = $1 / $2", with one failing example.
  bool overfitsWith(const std::string &action) {
    prepare({{"i", "I I", "$$ = $1 / $2;"}, {"i", "I I", action}});
    return overfits(*catalog->actions[0], *withoutOrigins(catalog->actions[1]), 1);
  }
};

TEST_F(OverfittingTest, NewTextIsAChoiceAsANumberIs) {
  EXPECT_TRUE(overfitsWith(R"(printf("%d.", $1 / $2); $$ = 75;)"));
  EXPECT_TRUE(overfitsWith(R"(printf("%d.", $1 / $2); $$ = $1 / $2 + 75;)"));
  EXPECT_FALSE(overfitsWith(R"(printf("div"); $$ = $1 / $2;)"));
}

TEST_F(OverfittingTest, TheStringsAroundAValueAreOneChoice) {
  EXPECT_FALSE(overfitsWith(R"(printf("%s%d%s", "<i>", $1, "</i>"); $$ = $1 / $2;)"));
  EXPECT_TRUE(overfitsWith(R"(printf("%s%s", "<i>", "</i>"); $$ = $1 / $2;)"));
}

TEST_F(OverfittingTest, ACheckMayHaveALimitAndAMessage) {
  EXPECT_FALSE(overfitsWith(R"(if ($1 > 75) printf("too large"); $$ = $1 / $2;)"));
}

} // namespace
} // namespace yf::repair
