#include "numbers/Simplify.h"

#include "numbers/Cost.h"

namespace yf::numbers {
namespace {

/// Roundest first.
std::vector<long double> rounderThan(long double number, const Type *type, Op parent) {
  std::vector<long double> numbers = {0, 1};
  if (type->isIntegral() && isBitwise(parent)) {
    // The examples say nothing of a mask's bits that no input has set.
    const Word mask = makeNumber(type, number)->value.word;
    for (Word ones = 1; ones < Word(1) << 62; ones = 2 * ones + 1) {
      numbers.insert(numbers.end(), {numberOf(mask & ones, type), numberOf(ones, type)});
      if (mask && mask <= ones) {
        numbers.push_back(numberOf(ones & ~((mask & -mask) - 1), type));
        break;
      }
    }
    return numbers;
  }
  const int top = number == 0 ? 0 : int(std::floor(std::log10(std::fabs(number))));
  constexpr int digitsOfReal = 15;
  for (int exponent = top + 1; exponent >= (type->isReal() ? top - digitsOfReal : 1); --exponent)
    for (const auto round : {roundl, floorl, ceill})
      numbers.push_back(roundTo(number, exponent, round));
  return numbers;
}

Terms plainerParts(const TermPtr &part, Op parent) {
  Terms parts;
  if (part->isNumeral() && part->type != boolType())
    for (long double number : rounderThan(part->number(), part->type, parent))
      parts.push_back(makeNumber(part->type, number));
  // A mask that keeps all the high bits that the examples have may be meant to clear the others.
  if (Word mask = part->value.word; part->isNumeral() && parent == Op::BitAnd && int64_t(mask) > 0)
    parts.push_back(makeOperation(
        Op::Complement, {makeConstant(part->type, {~mask & ~Word(0) >> __builtin_clzll(mask)})}));
  if (part->kind != Term::Kind::Operation || isConversion(*part))
    return parts;
  for (const TermPtr &operand : part->operands)
    if (operand->type == part->type)
      parts.push_back(operand);
  if (part->op == Op::Subtract)
    parts.push_back(makeOperation(Op::Negate, {part->operands[1]}));
  return parts;
}

std::pair<unsigned, double> complexityOf(const Term &term) {
  return {estimateCost(term), freeConstants(term).bits};
}

} // namespace

long double roundTo(long double number, int exponent, long double (*round)(long double)) {
  const long double scale = std::pow(10.0L, std::abs(exponent));
  // Dividing by a power of ten gives the number that the literal would; multiplying does not.
  return exponent >= 0 ? round(number / scale) * scale
                       : double(round(number * scale)) / double(scale);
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
    const long double number = roundTo(range.middle(), exponent);
    if (!range.contains(number))
      continue;
    long double power = std::ldexp(1.0L, std::ilogb(range.high));
    return range.contains(power) && constantCost(power) < constantCost(number) ? power : number;
  }
  return std::nullopt;
}

TermPtr simplify(TermPtr term, TermTest meets) {
  while (true) {
    const auto complexity = complexityOf(*term);
    const Terms variants = variantsOf(term, plainerParts);
    auto plainer = llvm::find_if(variants, [&](const TermPtr &variant) {
      return complexityOf(*variant) < complexity && meets(variant);
    });
    if (plainer == variants.end())
      return term;
    term = *plainer;
  }
}

Terms neighboursOf(const TermPtr &term, TermTest meets) {
  Terms neighbours = variantsOf(term, [](const TermPtr &part, Op) {
    if (!part->isNumeral() || part->type->isReal() || constantBits(part->number()) == 0)
      return Terms();
    return Terms{makeNumber(part->type, part->number() + 1),
                 makeNumber(part->type, part->number() - 1)};
  });
  llvm::erase_if(neighbours, [&](const TermPtr &neighbour) { return !meets(neighbour); });
  return neighbours;
}

} // namespace yf::numbers
