#include "search/OpenText.h"

#include "analysis/Fixture.h"

namespace yf::search {
namespace {

class OpenTextTest : public analysis::AnalysisTest {
protected:
  /// The formats that make the program print `expected`, if it prints `number` between two gaps.
  std::vector<std::string> formatsFor(const std::string &number, const std::string &expected) {
    components::TemplateStore store(analyzeAction("", ""));
    const TreePtr open = makeTree(store.openText(std::string{textGap, '%', 'd', textGap}, true));
    std::string printed = withMarkers(store, open, 0)->form->bytes;
    printed.replace(printed.find("%d"), 2, number);
    std::vector<std::string> formats;
    for (const GapTexts &texts : readGaps({{}, expected}, {{}, 0, printed}, {}, false))
      formats.push_back(withTexts(store, open, 0, texts, "")->form->bytes);
    return formats;
  }
};

TEST_F(OpenTextTest, ReadsTheTextAroundAValueAndEndsTheLine) {
  EXPECT_THAT(formatsFor("42", "push 42;\n"), testing::ElementsAre("push %d;\n"));
}

TEST_F(OpenTextTest, KeepsExpectedTextFromBecomingAConversion) {
  EXPECT_THAT(formatsFor("7", "7%s\n"), testing::ElementsAre("%d%%s\n"));
}

TEST_F(OpenTextTest, GivesEachReadingWhereTheValueComesTwice) {
  EXPECT_THAT(formatsFor("1", "r1 = 1\n"), testing::ElementsAre("r%d = 1\n", "r1 = %d\n"));
}

TEST_F(OpenTextTest, GivesNoneIfTheValueIsMissing) {
  EXPECT_THAT(formatsFor("5", "push 42\n"), testing::IsEmpty());
}

TEST(MissingPieces, AreTheLinesThatNothingElsePrintsAndThatHoldNoNumber) {
  const std::string marker = "qzjaaa";
  std::vector<std::string> texts;
  for (const GapTexts &reading :
       readMissingPieces({{}, "push 1\npush 2\nadd\nshow\nhalt"}, {{}, 0, marker + "halt\n"}))
    texts.push_back(reading.at(marker));
  EXPECT_THAT(texts, testing::ElementsAre("add\n", "show\n"));
}

} // namespace
} // namespace yf::search
