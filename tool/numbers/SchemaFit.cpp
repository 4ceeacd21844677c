#include "numbers/SchemaFit.h"

#include "numbers/Narrowing.h"

#include <utility>

namespace yf::numbers {
namespace {

/// Evaluations for each schema in the first round, in which nearly all are refuted.
constexpr uint64_t firstAllowance = 200;
/// Each round starts its schemas again, which wastes only one part in this many.
constexpr uint64_t allowanceGrowth = 16;
/// The largest schemas are too many to try on more inputs, or with wider inner constants.
constexpr size_t inputsOfLargest = 3;
constexpr int64_t constantOfLargest = (1 << 14) - 1;
constexpr int64_t constantOfSmaller = (int64_t(1) << 31) - 1;
/// A term fits by chance once in two to this power, if its bits fall short of the evidence by it.
constexpr double safetyBits = 4;
constexpr size_t mostRows = 32;

struct Table {
  Terms inputs; ///< In one type.
  std::vector<Narrowing::Row> rows;
};

Table tabulate(const Slot &slot, const Points &points) {
  auto [type, inputs] =
      slot.inputsInOneType([](const Type &each) { return each.kind == Type::Kind::Integer; });
  Table table{std::move(inputs)};
  const Bounds limits = Bounds::of(*type);
  auto fits = [&](long double number) { return number >= limits.low && number <= limits.high; };
  for (const Point &point : points) {
    if (table.inputs.size() > Schema::maxInputs || table.rows.size() == mostRows)
      break;
    bool isUsable = point.target.low == point.target.high && fits(point.target.low);
    Narrowing::Row row{{}, isUsable ? int64_t(point.target.low) : 0};
    for (size_t i = 0; i < table.inputs.size(); ++i) {
      const Term &input = stripConversions(*table.inputs[i]);
      row.inputs[i] = int64_t(point.inputs[input.index]);
      isUsable &= fits(numberOf(point.inputs[input.index], input.type));
    }
    if (isUsable)
      table.rows.push_back(row);
  }
  return table;
}

} // namespace

bool fitSchemas(const Slot &slot, const Points &points, double evidence, unsigned operators,
                Budget &budget, TermTest accept) {
  if (slot.type()->kind != Type::Kind::Integer || points.size() <= operators)
    return false;
  const bool isLargest = operators == Schema::maxOperators;
  const Table table = tabulate(slot, points);
  if (table.inputs.empty() || table.rows.empty() ||
      (isLargest && table.inputs.size() > inputsOfLargest))
    return false;
  std::vector<Schema> open = listSchemas(unsigned(table.inputs.size()), operators);
  budget.spend(open.size());
  // An example that is judged by runs counts for less than the point that was guessed for it.
  double pointBits = 0;
  for (const Narrowing::Row &row : table.rows)
    pointBits += Target::exactly(row.result).evidence();
  const double spareBits = std::max(evidence, pointBits) - std::log2(open.size()) - safetyBits;
  llvm::erase_if(open, [&](const Schema &schema) {
    return table.rows.size() < operators + schema.constants ||
           schema.constants * leastConstantBits > spareBits;
  });
  auto meets = [&](const TermPtr &term) {
    budget.spend(points.size());
    return meetsAll(*term, points);
  };

  Narrowing narrowing(table.rows, *table.inputs[0]->type);
  Budget own(budget.job, budget.remaining());
  bool isFound = false;
  for (uint64_t allowance = firstAllowance; !open.empty() && !own.isSpent();
       allowance *= allowanceGrowth)
    llvm::erase_if(open, [&](const Schema &schema) {
      if (own.isSpent())
        return true;
      const uint64_t before = narrowing.work;
      const Narrowing::Verdict verdict =
          narrowing.solve(schema, isLargest ? constantOfLargest : constantOfSmaller,
                          std::min(allowance, own.remaining()));
      own.spend(narrowing.work - before);
      if (verdict != Narrowing::Verdict::Solved)
        return verdict == Narrowing::Verdict::Refuted;
      TermPtr term = makeConversion(slot.type(), schema.term(table.inputs, narrowing.values));
      if (meets(term))
        if (term = simplify(term, meets); freeConstants(*term).bits <= spareBits && accept(term))
          // A likelier spelling, or a rival, is worth as much work again, up to a point.
          if (constexpr uint64_t leastLook = 20'000, mostLook = 4'000'000;
              !std::exchange(isFound, true))
            own.limitTo(std::clamp(own.used(), leastLook, mostLook));
      return true;
    });
  budget.spend(own.used());
  return isFound;
}

} // namespace yf::numbers
