#include "numbers/Cost.h"

#include <cmath>

namespace yf::numbers {
namespace {

/// Terms hold these for their own reasons, and not to fit examples.
bool isTrivial(long double number) { return number == 0 || number == 1 || number == 2; }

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

unsigned constantCost(long double number) {
  if (!std::isfinite(number))
    return 8;
  if (number < 0)
    return constantCost(-number) + 1;
  if (isTrivial(number))
    return 2;
  bool isWhole = number == std::floor(number);

  if (isWhole && (number < 10 || llvm::is_contained(commonConstants, number)))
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
    const long double size = part.isNumeral() ? std::fabs(part.number()) : 0;
    if (std::isfinite(size) && !isTrivial(size))
      sizes.insert(size);
  });
  FreeConstants free{sizes.size()};
  for (long double size : sizes)
    free.bits += std::max(leastConstantBits, constantBits(size));
  return free;
}

unsigned operatorCost(Op op) {
  if (op == Op::Convert)
    return 0;
  return op == Op::Complement || (computesNumber(op) && !isFourFunction(op)) ? 2 : 1;
}

unsigned mathCost(const MathFunction *function) {
  // mathFunctions() lists the everyday ones first.
  constexpr ptrdiff_t everyday = 7;
  return function - mathFunctions().data() < everyday ? 2 : 4;
}

unsigned estimateCost(const Term &term) {
  unsigned cost = 0;
  forEachPart(term, [&](const Term &part) {
    if (part.isConstant() && part.type->isNumber() && part.name.empty())
      cost += constantCost(part.number());
    else if (part.kind == Term::Kind::Operation)
      cost += operatorCost(part.op);
    else if (part.kind != Term::Kind::Aggregate && part.kind != Term::Kind::Sequence)
      cost += part.isInput() ? 1 : part.math ? mathCost(part.math) : 2;
  });
  return cost;
}

unsigned costOf(const Completion &terms, const judge::HoleSet &holes) {
  unsigned cost = 0;
  for (unsigned hole : holes)
    cost += estimateCost(*terms[hole]);
  return cost;
}

bool isModest(const Term &term) {
  constexpr unsigned modest = 4;
  if (term.kind != Term::Kind::Aggregate)
    return estimateCost(term) <= modest;
  return llvm::all_of(term.operands, [](const TermPtr &field) { return isModest(*field); });
}

} // namespace yf::numbers
