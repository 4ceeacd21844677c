#include "code/Evaluate.h"
#include "code/Print.h"
#include "numbers/Narrowing.h"
#include "numbers/Simplify.h"
#include "support/Random.h"

#include <gtest/gtest.h>

#include <set>

namespace yf::numbers {
namespace {

TEST(Bounds, HoldEveryResult) {
  Random random(5);
  size_t checked = 0;
  for (int round = 0; round < 40'000; ++round) {
    const Type *type = random.below(2) ? intType() : integerType(8, true);
    const Bounds limits = Bounds::of(*type);
    auto anyOperator = [&] { return Op(random.between(int(Op::Add), int(Op::BitXor))); };
    auto leaf = [&] {
      const int64_t reach = int64_t(1) << random.below(14);
      const int64_t value = random.between(random.below(3) ? 0 : -reach, reach);
      const int64_t play = random.below(3) ? int64_t(1) << random.below(10) : 0;
      return std::pair(makeNumber(type, value), Bounds::between(value - random.between(0, play),
                                                                value + random.between(0, play)));
    };
    auto [term, bounds] = leaf();
    for (int depth = 0; depth < 3; ++depth) {
      auto [other, otherBounds] = leaf();
      if (random.below(2)) {
        std::swap(term, other);
        std::swap(bounds, otherBounds);
      }
      const Op op = anyOperator();
      term = makeOperation(op, {term, other});
      const std::optional<Word> value = evaluateNumber(*term, nullptr);
      if (!value || !limits.contains(int64_t(*value)))
        break;
      Bounds result;
      ASSERT_TRUE(applyToBounds(op, bounds, otherBounds, limits, result) &&
                  result.contains(int64_t(*value)))
          << printTerm(*term, {}).text;
      bounds = result;
      ++checked;
    }
  }
  EXPECT_GT(checked, 60'000U);
}

TEST(Narrowing, NeverRefutesTheSchemaThatMadeTheRows) {
  Random random(9);
  const Terms inputs = {makeInput(intType(), 0), makeInput(intType(), 1)};
  const std::vector<Schema> schemas = listSchemas(2, 3);
  size_t solved = 0;
  for (int round = 0; round < 1500; ++round) {
    const Schema &schema = random.pick(schemas);
    const TermPtr term =
        schema.term(inputs, {random.between(2, 31), random.between(2, 31), random.between(2, 31)});
    std::vector<Narrowing::Row> rows;
    std::set<int64_t> results;
    for (int row = 0; row < 8; ++row) {
      const std::array<int64_t, 2> values = {random.between(-99, 999), random.between(1, 20)};
      const std::array<Word, 2> words = {Word(values[0]), Word(values[1])};
      if (const std::optional<Word> result = evaluateNumber(*term, words.data()))
        rows.push_back({{values[0], values[1]}, *results.insert(int64_t(*result)).first});
    }
    if (results.size() < 4)
      continue;
    Narrowing narrowing(rows, *intType());
    ASSERT_EQ(narrowing.solve(schema, 31, 1'000'000), Narrowing::Verdict::Solved)
        << printTerm(*term, {{{"a"}, {"b"}}}).text;
    const TermPtr found = schema.term(inputs, narrowing.values);
    solved += llvm::all_of(rows, [&](const Narrowing::Row &row) {
      const std::array<Word, 2> words = {Word(row.inputs[0]), Word(row.inputs[1])};
      return evaluateNumber(*found, words.data()) == Word(row.result);
    });
  }
  EXPECT_GT(solved, 600U);
}

TEST(Simplify, DropsIdlePartsAndRoundsConstants) {
  const TermPtr a = makeInput(intType(), 0);
  auto apply = [](Op op, const TermPtr &left, int right) {
    return makeOperation(op, {left, makeNumber(intType(), right)});
  };
  const TermPtr term = apply(Op::Greater, apply(Op::Add, apply(Op::Multiply, a, 1), 0), 437);
  auto meets = [](const TermPtr &candidate) {
    const Word below = 380, above = 490;
    return evaluateNumber(*candidate, &below) == Word(0) &&
           evaluateNumber(*candidate, &above) == Word(1);
  };
  EXPECT_EQ(printTerm(*simplify(term, meets), {{{"a"}}}).text, "a > 400");
}

} // namespace
} // namespace yf::numbers
