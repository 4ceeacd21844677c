#include "repair/Grouping.h"

#include "analysis/Fixture.h"

namespace yf::repair {
namespace {

class GroupingTest : public analysis::AnalysisTest {
protected:
  static constexpr int number = 1, sum = 2, product = 3;

  std::vector<inputs::Phrase> forestOf(const std::vector<int> &reductions) {
    return inputs::readForest(analyzeText("%{\nint yylex(void);\n%}\n%left '+'\n%left '*'\n%%\n"
                                          "e: 'n' | e '+' e | e '*' e ;\n"
                                          "%%\nint yylex(void) { return 0; }\n")
                                  .grammar,
                              reductions);
  }
};

TEST_F(GroupingTest, SeesWhichOperatorGotTheMiddleOperand) {
  const auto tight = forestOf({number, number, number, product, sum}),
             loose = forestOf({number, number, sum, number, product});
  const std::vector<Nesting> right = findNestings(tight), left = findNestings(loose);
  ASSERT_EQ(right.size(), 1U);
  ASSERT_EQ(left.size(), 1U);
  EXPECT_EQ(right[0].key(), std::tuple(sum, product, false));
  EXPECT_EQ(left[0].key(), std::tuple(product, sum, true));
}

TEST_F(GroupingTest, FindsNoneInARunThatWasCutShort) {
  EXPECT_THAT(findNestings(forestOf({number, product, sum})), testing::IsEmpty());
}

} // namespace
} // namespace yf::repair
