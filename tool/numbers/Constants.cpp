#include "numbers/Constants.h"

#include "spec/Match.h"

#include <algorithm>
#include <set>

namespace yf::numbers {
namespace {

bool isPowerOfTwo(long double number) {
  int exponent = 0;
  return std::frexp(number, &exponent) == 0.5L;
}

unsigned significantDigits(long double number) {
  long double scaled = number / std::pow(10.0L, std::floor(std::log10(number)));
  unsigned digits = 1;
  for (; digits < 12 && std::fabs(scaled - std::round(scaled)) > 1e-13L * scaled; ++digits)
    scaled *= 10;
  return digits;
}

} // namespace

const std::vector<int> &commonConstants() {
  static const std::vector<int> constants = {3,  4,  5,  7,   8,   10,  12,   15,   16,
                                             24, 32, 60, 100, 255, 256, 1000, 1024, 3600};
  return constants;
}

bool isTrivial(long double number) { return number == 0 || number == 1 || number == 2; }

unsigned constantCost(long double number) {
  if (!std::isfinite(number))
    return 8;
  if (number < 0)
    return constantCost(-number) + 1;
  if (isTrivial(number))
    return 2;
  bool isWhole = number == std::floor(number);
  const std::vector<int> &common = commonConstants();
  if (isWhole && (number < 10 || std::find(common.begin(), common.end(), number) != common.end()))
    return 3;
  if (isWhole && (isPowerOfTwo(number) || isPowerOfTwo(number + 1)))
    return 4;
  unsigned digits = significantDigits(number);
  return digits <= 2 ? 4 : digits <= 5 ? 2 + digits : 8;
}

double constantBits(long double number) {
  return constantCost(std::fabs(number)) <= 3 ? 0 : 3.3 * significantDigits(std::fabs(number));
}

FreeConstants freeConstants(const Term &term) {
  std::set<long double> sizes;
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Constant && part.name.empty() && part.type->isNumber() &&
        part.type->kind != Type::Kind::Enum)
      if (long double size = std::fabs(numberOf(part.value.word, part.type));
          std::isfinite(size) && !isTrivial(size))
        sizes.insert(size);
  });
  FreeConstants free{sizes.size()};
  for (long double size : sizes)
    free.bits += std::max(leastConstantBits, constantBits(size));
  return free;
}

std::optional<long double> simplestIn(const Target &range, const Type *type) {
  if (range.contains(0))
    return 0;
  if (!range.isFinite() || range.low > range.high)
    return std::nullopt;
  if (range.high < 0) {
    std::optional<long double> magnitude = simplestIn({-range.high, -range.low}, type);
    return magnitude && type->isSigned ? std::optional(-*magnitude) : std::nullopt;
  }
  if (!type->isReal() && range.low >= std::ldexp(1.0L, int(8 * type->size) - int(type->isSigned)))
    return std::nullopt;
  if (range.contains(1))
    return 1;
  int top = int(std::floor(std::log10(range.high)));
  for (int exponent = top; exponent >= (type->isReal() ? top - 17 : 0); --exponent) {
    long double scale = std::pow(10.0L, std::abs(exponent));
    // Dividing by a power of ten gives the number that the literal would; multiplying does not.
    long double number = exponent >= 0 ? std::round(range.middle() / scale) * scale
                                       : double(std::round(range.middle() * scale)) / double(scale);
    if (!range.contains(number))
      continue;
    long double power = std::ldexp(1.0L, std::ilogb(range.high));
    return range.contains(power) && constantCost(power) < constantCost(number) ? power : number;
  }
  return std::nullopt;
}

std::vector<long double> numbersIn(std::string_view text) {
  std::vector<long double> numbers;
  for (size_t at = 0; at < text.size();) {
    Numeral numeral = readNumeral(text.substr(at));
    if (numeral.length && std::isfinite(numeral.value))
      numbers.push_back(numeral.value);
    at += std::max<size_t>(1, numeral.length);
  }
  return numbers;
}

} // namespace yf::numbers
