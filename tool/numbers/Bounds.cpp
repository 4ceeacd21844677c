#include "numbers/Bounds.h"

#include <algorithm>

namespace yf::numbers {
namespace {

/// Sums of two such numbers still fit.
constexpr int64_t hugeBound = (int64_t(1) << 62) - 1;

Word lowMask(unsigned count) { return count >= 64 ? ~Word(0) : (Word(1) << count) - 1; }
unsigned bitLength(Word word) { return word ? 64 - unsigned(__builtin_clzll(word)) : 0; }
unsigned trailingZeros(Word word) { return word ? unsigned(__builtin_ctzll(word)) : 64; }
unsigned knownLowBits(const Bounds &bounds) { return trailingZeros(~bounds.known); }
unsigned knownLowZeros(const Bounds &bounds) { return trailingZeros(~bounds.known | bounds.bits); }
int64_t magnitudeOf(const Bounds &bounds) { return std::max(-bounds.low, bounds.high); }

Bounds rangeOnly(int64_t low, int64_t high) { return {low, high, 0, 0}; }

int64_t cappedProduct(int64_t left, int64_t right) {
  int64_t product = 0;
  if (__builtin_mul_overflow(left, right, &product))
    return (left < 0) == (right < 0) ? INT64_MAX : INT64_MIN;
  return product;
}

/// For an operator that is monotonic in each operand.
template <class Apply> Bounds atCorners(const Bounds &left, const Bounds &right, Apply apply) {
  auto [low, high] = std::minmax({apply(left.low, right.low), apply(left.low, right.high),
                                  apply(left.high, right.low), apply(left.high, right.high)});
  return rangeOnly(low, high);
}

Bounds withLowBits(Bounds range, Word value, unsigned count) {
  range.known = lowMask(count);
  range.bits = value & range.known;
  return range;
}

Bounds productOf(const Bounds &left, const Bounds &right) {
  return withLowBits(atCorners(left, right, cappedProduct), left.bits * right.bits,
                     std::min(knownLowBits(left) + knownLowZeros(right),
                              knownLowBits(right) + knownLowZeros(left)));
}

Bounds quotientOf(const Bounds &left, const Bounds &right) {
  if (left.low >= 0 && right.low >= 0)
    return rangeOnly(left.low / right.high, left.high / std::max<int64_t>(right.low, 1));
  if (right.low <= 0 && right.high >= 0)
    return rangeOnly(-magnitudeOf(left), magnitudeOf(left));
  return atCorners(left, right, std::divides<>());
}

Bounds remainderOf(const Bounds &left, const Bounds &right) {
  int64_t most = magnitudeOf(right);
  if (left.high <= 0 && left.low < 0) {
    Bounds mirrored = remainderOf(rangeOnly(-left.high, -left.low), right);
    return rangeOnly(-mirrored.high, -mirrored.low);
  }
  if (left.low < 0)
    return rangeOnly(std::max(left.low, 1 - most), std::min(left.high, most - 1));
  int64_t least = std::max<int64_t>({right.low, -right.high, 1});
  if (int64_t quotient = left.low / most; quotient == left.high / least)
    return rangeOnly(left.low - quotient * most, std::min(left.high - quotient * least, most - 1));
  return rangeOnly(0, std::min(left.high, most - 1));
}

Bounds bitwiseOf(Op op, const Bounds &left, const Bounds &right) {
  Word known = left.known & right.known;
  Word bits = (left.bits ^ right.bits) & known;
  if (op == Op::BitAnd) {
    bits = left.bits & right.bits;
    known |= (left.known & ~left.bits) | (right.known & ~right.bits);
  } else if (op == Op::BitOr) {
    bits = left.bits | right.bits;
    known |= bits;
  }
  if (known >> 63)
    return {int64_t(bits), int64_t(bits | ~known), known, bits};
  auto reach = int64_t(lowMask(bitLength(Word(magnitudeOf(left) | magnitudeOf(right)))));
  return {-reach - 1, reach, known, bits};
}

std::optional<Bounds> shiftOf(Op op, Bounds left, Bounds count, const Bounds &limits) {
  // Limits fall short of their type's width by at most two bits.
  if (!count.narrowTo(rangeOnly(0, (bitLength(Word(limits.high)) - 1) | 3)))
    return std::nullopt;
  if (op == Op::ShiftRight) {
    Bounds shifted = atCorners(left, count, [](int64_t value, int64_t by) { return value >> by; });
    if (count.isExact()) {
      shifted.known = Word(int64_t(left.known) >> count.low);
      shifted.bits = Word(int64_t(left.bits) >> count.low);
    }
    return shifted;
  }
  if (!left.narrowTo(rangeOnly(0, limits.high)))
    return std::nullopt;
  Bounds shifted = atCorners(left, count, [](int64_t value, int64_t by) {
    return cappedProduct(value, by < 63 ? int64_t(1) << by : INT64_MAX);
  });
  shifted.known = lowMask(unsigned(count.low)) | (count.isExact() ? left.known << count.low : 0);
  shifted.bits = count.isExact() ? left.bits << count.low : 0;
  return shifted;
}

/// The scans of a narrowing spend their time here.
int64_t applyExactly(Op op, int64_t left, int64_t right) {
  switch (op) {
  case Op::Add:
    return left + right;
  case Op::Subtract:
    return left - right;
  case Op::Multiply:
    return cappedProduct(left, right);
  case Op::Divide:
    return left / right;
  case Op::Remainder:
    return left % right;
  case Op::BitAnd:
    return left & right;
  case Op::BitOr:
    return left | right;
  default:
    return left ^ right;
  }
}

} // namespace

Bounds Bounds::between(int64_t low, int64_t high) {
  Word known = ~lowMask(bitLength(Word(low ^ high)));
  return {low, high, known, Word(low) & known};
}

Bounds Bounds::of(const Type &type) {
  unsigned valueBits = 8 * unsigned(type.size) - unsigned(type.isSigned);
  auto high = int64_t(std::min(lowMask(valueBits), Word(hugeBound)));
  return between(type.isSigned ? -high : 0, high);
}

bool Bounds::narrowTo(const Bounds &other) {
  Bounds range = between(std::max(low, other.low), std::min(high, other.high));
  if (range.low > range.high || ((bits ^ other.bits) & known & other.known))
    return false;
  known |= other.known;
  bits |= other.bits;
  if ((bits ^ range.bits) & known & range.known)
    return false;
  *this = {range.low, range.high, known | range.known, bits | range.bits};
  return true;
}

bool applyToBounds(Op op, const Bounds &left, const Bounds &right, const Bounds &limits,
                   Bounds &result) {
  if (left.isExact() && right.isExact() && !isShift(op)) {
    if (right.low == 0 && (op == Op::Divide || op == Op::Remainder))
      return false;
    result = Bounds::exactly(applyExactly(op, left.low, right.low));
    return result.low >= limits.low && result.low <= limits.high;
  }
  auto sharedLowBits = [&] { return std::min(knownLowBits(left), knownLowBits(right)); };
  switch (op) {
  case Op::Add:
    result = withLowBits(rangeOnly(left.low + right.low, left.high + right.high),
                         left.bits + right.bits, sharedLowBits());
    break;
  case Op::Subtract:
    result = withLowBits(rangeOnly(left.low - right.high, left.high - right.low),
                         left.bits - right.bits, sharedLowBits());
    break;
  case Op::Multiply:
    result = productOf(left, right);
    break;
  case Op::Divide:
  case Op::Remainder:
    if (right.low == 0 && right.high == 0)
      return false;
    result = op == Op::Divide ? quotientOf(left, right) : remainderOf(left, right);
    break;
  case Op::ShiftLeft:
  case Op::ShiftRight: {
    std::optional<Bounds> shifted = shiftOf(op, left, right, limits);
    if (!shifted)
      return false;
    result = *shifted;
    break;
  }
  default:
    result = bitwiseOf(op, left, right);
  }
  return result.narrowTo(limits);
}

} // namespace yf::numbers
