#include "repair/Grouping.h"

#include "analysis/Fixture.h"

namespace yf::repair {
namespace {

class GroupingTest : public analysis::AnalysisTest {
protected:
  static constexpr int number = 1, sum = 2, product = 3;

  std::vector<Nesting> nestingsOf(const std::vector<int> &reductions) {
    return findNestings(analyzeText("%{\nint yylex(void);\n%}\n%left '+'\n%left '*'\n%%\n"
                                    "e: 'n' | e '+' e | e '*' e ;\n"
                                    "%%\nint yylex(void) { return 0; }\n")
                            .grammar,
                        reductions);
  }
};

TEST_F(GroupingTest, SeesWhichOperatorGotTheMiddleOperand) {
  const std::vector<Nesting> right = nestingsOf({number, number, number, product, sum}),
                             left = nestingsOf({number, number, sum, number, product});
  ASSERT_EQ(right.size(), 1U);
  ASSERT_EQ(left.size(), 1U);
  EXPECT_EQ(right[0].key(), std::tuple(sum, product, false));
  EXPECT_EQ(left[0].key(), std::tuple(sum, product, true));
  EXPECT_TRUE(isAmbiguous(sketch->grammar, left[0]));
}

TEST_F(GroupingTest, FindsNoneInARunThatWasCutShort) {
  EXPECT_THAT(nestingsOf({number, product, sum}), testing::IsEmpty());
}

} // namespace
} // namespace yf::repair
