#include "search/Blame.h"
#include "search/Pairs.h"
#include "search/Spelling.h"

namespace yf::search {
namespace {

class StateTest : public PairsTest {
protected:
  void start(const char *first, const char *second) {
    terms = {calling(0, first).term, calling(1, second).term};
    state.emplace(tools->judge, terms, judge::HoleSet{0, 1}, cases);
    state->refresh();
  }

  Completion terms;
  std::optional<State> state;
};

TEST_F(StateTest, AdoptsARightPartBeforeTheExamplePasses) {
  addExample("a1b2", "round (1); and then square [2]; and then");
  start("plain", "plain");
  EXPECT_TRUE(state->offer(calling(0, "round_"), 1));
  EXPECT_FALSE(state->isMet());
  EXPECT_FALSE(state->offer(calling(0, "angle"), -1));
  EXPECT_TRUE(state->offer(calling(1, "square"), 1));
  EXPECT_TRUE(state->isMet());
}

TEST_F(StateTest, TakesDearCodeOnlyOnceItsExampleHasFailedForLong) {
  addExample("a1", "round (1); and then");
  start("plain", "plain");
  const float dear = state->loss() + 1;
  EXPECT_FALSE(state->offer(calling(0, "round_"), dear));
  state->weighFailuresMore();
  EXPECT_TRUE(state->offer(calling(0, "round_"), dear));
}

TEST_F(StateTest, BlamesTheHoleWhosePiecesAreWrong) {
  addExample("a1b2", "round (1); and then square [2]; and then");
  start("round_", "plain");
  Blame blame(*state);
  const State::Verdict &verdict = state->panel[0];
  EXPECT_EQ(blame.chanceOf(0, verdict), blame.chanceOf(1, verdict));
  for (const unsigned hole : {0U, 1U})
    for (const char *function : {"plain", "round_", "square", "angle"})
      blame.noteChange(
          hole, verdict,
          tools->judge.outcome(*cases[0], withChanges(terms, calling(hole, function))));
  EXPECT_LT(blame.chanceOf(0, verdict), blame.chanceOf(1, verdict));
  EXPECT_FALSE(blame.isSupported(1));
}

TEST_F(StateTest, ChargesForAStringUntilTwoExamplesPrintIt) {
  const auto costOf = [&](const char *text) {
    return costOfLiterals(tools->code.catalog, tools->code.spaceOf(0)->site,
                          *makeTree(catalog->store.text(text)), cases);
  };
  addExample("a1", "oval (1); and then");
  const float alone = costOf("oval");
  EXPECT_GT(costOf("oval (1)"), 2 * alone);
  addExample("a2", "oval (2); and then");
  EXPECT_LT(4 * costOf("oval"), alone);
}

} // namespace
} // namespace yf::search
