#include "inputs/Difference.h"

#include <gtest/gtest.h>

namespace yf::inputs {
namespace {

using Verdict = Difference::Verdict;

TermPtr apply(Op op, const TermPtr &left, const TermPtr &right) {
  return makeOperation(op, {left, right});
}
TermPtr apply(Op op, const TermPtr &left, int right) {
  return apply(op, left, makeNumber(intType(), right));
}

class DifferenceTest : public testing::Test {
protected:
  Job job{JobOptions{}};
  smt::Solver solver{job, ""};
  TermPtr a = makeInput(intType(), 0);
  TermPtr b = makeInput(intType(), 1);
};

TEST_F(DifferenceTest, ProvesSpellingsEqual) {
  EXPECT_EQ(
      findDifference(solver, apply(Op::Greater, a, 499), apply(Op::GreaterEqual, a, 500)).verdict,
      Verdict::Equal);
  // They part only where one of them is undefined.
  EXPECT_EQ(findDifference(solver, apply(Op::Multiply, a, 8), apply(Op::ShiftLeft, a, 3)).verdict,
            Verdict::Equal);
}

TEST_F(DifferenceTest, FindsTheOneBoundary) {
  TermPtr total = apply(Op::Add, apply(Op::Multiply, a, 7), b);
  Difference difference = findDifference(solver, apply(Op::Greater, total, 43'700),
                                         apply(Op::GreaterEqual, total, 43'700));
  ASSERT_EQ(difference.verdict, Verdict::Differs);
  EXPECT_EQ(difference.arguments[0] * 7 + difference.arguments[1], 43'700U);
  EXPECT_GE(int64_t(difference.arguments[1]), 0);
}

TEST_F(DifferenceTest, NeedsNoSolverForPlainDifferences) {
  Difference difference =
      findDifference(solver, apply(Op::Divide, a, 2), apply(Op::ShiftRight, a, 1));
  ASSERT_EQ(difference.verdict, Verdict::Differs);
  EXPECT_LT(int64_t(difference.arguments[0]), 0);
  EXPECT_EQ(job.costs.solverQueries, 0U);
}

TEST_F(DifferenceTest, LooksInsideCallsOfOneFunction) {
  const Function leaf{"leaf", intType(), {intType()}}, node{"node", intType(), {intType()}};
  TermPtr doubled = makeCall(&leaf, {apply(Op::Multiply, a, 2)});
  TermPtr sum = apply(Op::Add, a, a);
  EXPECT_EQ(findDifference(solver, doubled, makeCall(&leaf, {sum})).verdict, Verdict::Equal);
  EXPECT_EQ(findDifference(solver, doubled, makeCall(&node, {sum})).verdict, Verdict::Undecided);
}

TEST_F(DifferenceTest, LeavesRealsUndecided) {
  TermPtr real = makeInput(doubleType(), 0);
  EXPECT_EQ(findDifference(solver, apply(Op::Subtract, apply(Op::Add, real, 1), 1), real).verdict,
            Verdict::Undecided);
}

} // namespace
} // namespace yf::inputs
