#include "numbers/Target.h"

#include "code/Arithmetic.h"
#include "code/Evaluate.h"

#include <algorithm>

namespace yf::numbers {
namespace {

Target between(long double a, long double b) { return {std::min(a, b), std::max(a, b)}; }

std::optional<Target> wholeNumbersIn(const Target &range) {
  Target whole{std::ceil(range.low), std::floor(range.high)};
  return whole.low <= whole.high ? std::optional(whole) : std::nullopt;
}

/// The numbers that truncate into the range.
Target beforeTruncation(const Target &range) {
  constexpr long double almostOne = 1 - 1e-9L;
  return {range.low > 0 ? range.low : range.low - almostOne,
          range.high < 0 ? range.high : range.high + almostOne};
}

/// Allows for the rounding of an operation whose values are as large as `scale`.
Target widen(const Target &range, const Type &type, long double scale) {
  long double slack = (type.size == sizeof(float) ? 2e-7L : 1e-15L) *
                      std::max({std::fabs(range.low), std::fabs(range.high), scale});
  return {range.low - slack, range.high + slack};
}

std::optional<Target> invertExactly(Op op, unsigned side, long double other, const Target &result) {
  if (op == Op::Add)
    return Target{result.low - other, result.high - other};
  if (op == Op::Subtract)
    return side == 0 ? Target{result.low + other, result.high + other}
                     : Target{other - result.high, other - result.low};
  if (op == Op::Divide && side == 0)
    return other == 0 ? std::nullopt
                      : std::optional(between(result.low * other, result.high * other));
  if (other == 0)
    return result.contains(0) ? std::optional(Target{}) : std::nullopt;
  if (op == Op::Multiply)
    return between(result.low / other, result.high / other);
  return result.contains(0) ? Target{} : between(other / result.low, other / result.high);
}

Word wordOf(long double whole) { return whole < 0 ? Word(int64_t(whole)) : Word(whole); }

std::optional<Target> invertInteger(Op op, const Type &type, unsigned side, long double other,
                                    const Target &result) {
  bool wraps = !type.isSigned && isAdditive(op);
  if (op == Op::BitXor || wraps) {
    if (result.low != result.high || std::fabs(result.low) >= 0x1p64L)
      return Target{};
    Word goal = wordOf(result.low);
    Word known = wordOf(other);
    Word operand = op == Op::BitXor ? goal ^ known
                   : op == Op::Add  ? goal - known
                   : side == 0      ? goal + known
                                    : known - goal;
    return Target::exactly(numberOf(wrap(operand, type), &type));
  }
  if (isShift(op)) {
    if (other < 0 || other >= 8 * static_cast<long double>(type.size))
      return std::nullopt;
    long double factor = std::ldexp(1.0L, int(other));
    return op == Op::ShiftLeft ? wholeNumbersIn({result.low / factor, result.high / factor})
                               : Target{result.low * factor, (result.high + 1) * factor - 1};
  }
  std::optional<Target> range =
      invertExactly(op, side, other, op == Op::Divide ? beforeTruncation(result) : result);
  return range && !isAdditive(op) ? wholeNumbersIn(*range) : range;
}

std::optional<Target> invertConversion(const Type &from, const Type &to, const Target &result) {
  if (to.kind == Type::Kind::Bool)
    return result.high == 0 ? Target::exactly(0) : Target{};
  if (from.kind == Type::Kind::Bool)
    return intersect(result, {0, 1});
  if (from.isReal())
    return to.isReal() ? widen(result, to, 0) : beforeTruncation(result);
  return wholeNumbersIn(result);
}

} // namespace

double Target::evidence() const {
  if (!isFinite())
    return isAny() ? 0 : 2;
  long double width = low == high ? 1 : high - low;
  return std::min(40.0, double(std::log2(2 + std::fabs(middle()) / width)));
}

std::optional<Target> intersect(const Target &left, const Target &right) {
  if (std::isnan(left.low) || std::isnan(right.low))
    return left.contains(NAN) && right.contains(NAN) ? std::optional(Target::exactly(NAN))
                                                     : std::nullopt;
  Target both{std::max(left.low, right.low), std::min(left.high, right.high)};
  return both.low <= both.high ? std::optional(both) : std::nullopt;
}

bool isInvertible(Op op, unsigned side) {
  return isFourFunction(op) || op == Op::BitXor || (side == 0 && isShift(op));
}

std::optional<Target> invertBinary(Op op, const Type &type, unsigned side, long double other,
                                   const Target &result) {
  if (!result.isFinite() || !isInvertible(op, side))
    return Target{};
  if (!type.isReal())
    return invertInteger(op, type, side, other, result);
  if (!std::isfinite(other))
    return std::nullopt;
  std::optional<Target> range = invertExactly(op, side, other, result);
  if (!range || range->isAny())
    return range;
  return widen(*range, type, isAdditive(op) ? std::fabs(other) : 0);
}

std::optional<Target> invertUnary(const Term &term, const Target &result) {
  const Type &from = *term.operands[0]->type;
  if (!result.isFinite())
    return Target{};
  if (term.kind == Term::Kind::Math) {
    if (term.math != mathFunctionNamed("sqrt"))
      return Target{};
    std::optional<Target> root = intersect(result, {0, HUGE_VALL});
    return root ? widen({root->low * root->low, root->high * root->high}, from, 0) : root;
  }
  switch (term.op) {
  case Op::Convert:
  case Op::Cast:
    return invertConversion(from, *term.type, result);
  case Op::Negate:
    return invertBinary(Op::Subtract, from, 1, 0, result);
  case Op::Complement:
    return invertBinary(Op::BitXor, from, 0, numberOf(wrap(~Word(0), from), &from), result);
  default:
    return Target{1 - result.high, 1 - result.low};
  }
}

bool Point::isMetBy(const Term &term) const {
  std::optional<Word> result = evaluateNumber(term, inputs.data());
  return result && (allowed.empty() ? target.contains(numberOf(*result, term.type))
                                    : llvm::is_contained(allowed, *result));
}

bool meetsAll(const Term &term, const Points &points) {
  return llvm::all_of(points, [&](const Point &point) { return point.isMetBy(term); });
}

std::vector<Word> domainOf(const Type *type) {
  if (type == boolType())
    return {1, 0};
  std::vector<Word> values;
  for (const Enumerator &enumerator : type->enumerators)
    if (!llvm::is_contained(values, Word(enumerator.value)))
      values.push_back(Word(enumerator.value));
  return values;
}

} // namespace yf::numbers
