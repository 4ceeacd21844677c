#include "code/Evaluate.h"
#include "code/Print.h"
#include "numbers/OutputPattern.h"
#include "numbers/Overfitting.h"
#include "numbers/Portfolio.h"
#include "numbers/Shape.h"
#include "numbers/Simplify.h"
#include "support/Random.h"

#include <gtest/gtest.h>

namespace yf::numbers {
namespace {

TEST(Invert, NeverLosesTheTrueOperand) {
  Random random(3);
  size_t checked = 0;
  for (int round = 0; round < 20'000; ++round) {
    const Type *type = random.below(2) ? intType() : doubleType();
    auto op = Op(random.between(int(Op::Add), int(type->isReal() ? Op::Divide : Op::BitXor)));
    Terms operands(2);
    for (TermPtr &operand : operands)
      operand =
          makeNumber(type, random.between(-40, 40) + (type->isReal() ? random.fraction() : 0));
    std::optional<Word> result = evaluateNumber(*makeOperation(op, operands), nullptr);
    if (!result)
      continue;
    unsigned side = random.below(2);
    auto valueOf = [&](unsigned i) { return numberOf(operands[i]->value.word, type); };
    std::optional<Target> target =
        invertBinary(op, *type, side, valueOf(1 - side), Target::exactly(numberOf(*result, type)));
    ASSERT_TRUE(target && target->contains(valueOf(side)))
        << valueOf(0) << ' ' << spelling(op) << ' ' << valueOf(1) << ", side " << side;
    checked += !target->isAny();
  }
  EXPECT_GT(checked, 10'000U);
}

TEST(Constants, PicksTheFewestDigits) {
  EXPECT_EQ(simplestIn({1.1594L, 1.1607L}, doubleType()), static_cast<long double>(1.16));
  EXPECT_EQ(simplestIn({86'390, 86'410}, intType()), 86'400);
  EXPECT_EQ(simplestIn({-7, -7}, integerType(4, false)), std::nullopt);
}

std::optional<std::vector<numbers::Check>> checksOf(const char *first, const char *second,
                                                    const Type *type, const char *expected) {
  long double fraction = type->isReal() ? 761.0L / 1024 : 0;
  numbers::OutputPattern pattern(first, {{0, type, 1009 + fraction}});
  EXPECT_TRUE(pattern.reconcile(numbers::OutputPattern(second, {{0, type, 222 + fraction}})));
  return pattern.checksFor(expected, false);
}

TEST(OutputPattern, ReadsTheWantedValueInThePrintedRadix) {
  EXPECT_EQ(checksOf("r1 =  1009;", "r1 =   222;", intType(), "r1 = -4;")->at(0).loose.low, -4);
  EXPECT_EQ(checksOf("0x03f1", "0x00de", intType(), "0x00ff")->at(0).loose.low, 255);
  EXPECT_FALSE(checksOf("is 1009", "is 222", intType(), "was 4"));
}

TEST(OutputPattern, LearnsThePrecision) {
  numbers::Check fixed = checksOf("1009.74", "222.74", doubleType(), "3")->at(0);
  EXPECT_TRUE(fixed.loose.contains(3.004L));
  EXPECT_FALSE(fixed.loose.contains(3.006L));
  numbers::Check general = checksOf("1009.74", "222.743", doubleType(), "3.02")->at(0);
  EXPECT_TRUE(general.loose.contains(3.0272L));
  EXPECT_FALSE(general.tight.contains(3.0201L));
}

/// The likeliest term over ints a, b and c for rows of inputs followed by the result.
std::string fit(const std::vector<std::vector<int>> &rows) {
  Sketch sketch;
  Hole &hole = sketch.holes.emplace_back(Hole{"h", intType()});
  for (unsigned i = 0; i + 1 < rows[0].size(); ++i) {
    hole.parameters.push_back({analysis::Parameter::Role::Argument, intType()});
    hole.inputs.push_back({i, "", intType()});
  }
  Points points;
  double evidence = 0;
  for (const std::vector<int> &row : rows) {
    points.push_back({{row.begin(), row.end() - 1}, Target::exactly(row.back())});
    evidence += points.back().target.evidence();
  }
  Job job({});
  Shapes shapes(sketch);
  std::optional<Shape> shape = shapes.plain(0, {});
  Budget budget(job, stageEfforts[1].work);
  Portfolio portfolio(*shape->slots[0], points, evidence, stageEfforts[1]);
  const RankedTerm *best = portfolio.best(budget);
  return best ? printTerm(*best->term, {{{"a"}, {"b"}, {"c"}}}).text : "none";
}

TEST(Portfolio, SolvesForConstants) {
  EXPECT_EQ(fit({{3, 259'200}, {10, 864'000}}), "a * 86400");
  EXPECT_EQ(fit({{1, 2, 3, 3723}, {12, 45, 7, 45'907}, {0, 17, 59, 1079}, {23, 0, 31, 82'831}}),
            "a * 3600 + b * 60 + c");
  EXPECT_EQ(fit({{0, 32}, {100, 212}, {37, 98}, {-40, -40}, {21, 69}}), "a * 9 / 5 + 32");
}

TEST(Portfolio, NeedsNoTableOfConstants) {
  auto rowsOf = [](int (*function)(int, int)) {
    Random random(2);
    std::vector<std::vector<int>> rows;
    for (int row = 0; row < 14; ++row) {
      auto a = int(random.between(1, 99'999)), b = int(random.between(1, 9999));
      rows.push_back({a, b, function(a, b)});
    }
    return rows;
  };
  EXPECT_EQ(fit(rowsOf([](int a, int) { return a / 45 % 45; })), "a / 45 % 45");
  EXPECT_EQ(fit(rowsOf([](int a, int) { return a & ~44; })), "a & ~44");
  EXPECT_EQ(fit(rowsOf([](int a, int b) { return (a + b) % 1439; })), "(a + b) % 1439");
  EXPECT_EQ(fit(rowsOf([](int a, int b) { return (a & 0x5b3) * 371 - b; })),
            "(a & 0x5b3) * 371 - b");
}

TEST(Portfolio, FindsConditionals) {
  EXPECT_EQ(fit({{4, 9, 9}, {23, 6, 23}, {-8, -3, -3}, {12, -40, 12}}), "a > b ? a : b");
  EXPECT_EQ(fit({{91, 4, 22}, {7, 0, 0}, {-17, 5, -3}, {100, 7, 14}, {12, 0, 0}}), "b ? a / b : 0");
  EXPECT_EQ(fit({{26, 0},
                 {91, 0},
                 {130, 0},
                 {1001, 0},
                 {27, 27},
                 {90, 90},
                 {131, 131},
                 {8, 8},
                 {700, 700}}),
            "a % 13 == 0 ? 0 : a");
}

TEST(Contrived, WeighsConstantsAgainstEvidence) {
  auto line = [](int factor, int offset) {
    TermPtr product =
        makeOperation(Op::Multiply, {makeInput(intType(), 0), makeNumber(intType(), factor)});
    return makeOperation(Op::Add, {product, makeNumber(intType(), offset)});
  };
  EXPECT_TRUE(memorises(*line(37, 412), {20, 2}));
  EXPECT_FALSE(memorises(*line(37, 412), {30, 3}));
  EXPECT_FALSE(memorises(*line(37, 1), {8, 1}));
}

TEST(Relevance, TellsCancellingFromIdle) {
  TermPtr a = makeInput(doubleType(), 0);
  TermPtr b = makeInput(doubleType(), 1);
  Points points = {{{fromReal(0.1), fromReal(0)}}};
  TermPtr padded = makeOperation(Op::Add, {makeOperation(Op::Subtract, {a, b}), b});
  EXPECT_TRUE(hasCancellingInput(*padded, points));
  TermPtr product = makeOperation(Op::Multiply, {a, b});
  EXPECT_FALSE(mattersAt(*product, *a, points));
  EXPECT_FALSE(hasCancellingInput(*product, points));
}

TEST(Portfolio, DoesNotMemoriseASlip) {
  EXPECT_EQ(fit({{3, 8, 11}, {41, 17, 58}, {20, 7, 27}, {9, 60, 69}, {15, 15, 30}, {12, 31, 34}}),
            "none");
}

} // namespace
} // namespace yf::numbers
