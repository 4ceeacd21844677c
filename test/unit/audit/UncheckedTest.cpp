#include "audit/Unchecked.h"

#include "search/Pairs.h"

namespace yf::audit {
namespace {

class UncheckedTest : public search::PairsTest {
protected:
  std::set<unsigned> uncheckedHoles() {
    Completion terms = {calling(0, "round_").term, calling(1, "square").term};
    std::set<unsigned> holes;
    for (const UncheckedPart &part : checkParts(*tools, cases, terms).unchecked)
      holes.insert(part.hole);
    return holes;
  }
};

TEST_F(UncheckedTest, DoubtsAValueUntilAnExampleTellsItFromAConstant) {
  addExample("a7", "round (7); and then");
  addExample("a8b1", "round (8); and then square [1]; and then");
  EXPECT_THAT(uncheckedHoles(), testing::ElementsAre(1));
  addExample("b6", "square [6]; and then");
  EXPECT_THAT(uncheckedHoles(), testing::IsEmpty());
}

} // namespace
} // namespace yf::audit
