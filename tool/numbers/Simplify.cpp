#include "numbers/Simplify.h"

#include "numbers/Constants.h"
#include "numbers/Cost.h"
#include "numbers/Operators.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::numbers {
namespace {

/// What may stand in the place of a part, given the operator above it.
using Replacer = std::function<Terms(const TermPtr &part, Op parent)>;

/// Each term that differs from this one in one part, outermost first.
Terms variantsOf(const TermPtr &term, const Replacer &replace, Op parent = Op::Convert) {
  Terms variants = replace(term, parent);
  for (size_t i = 0; i < term->operands.size(); ++i)
    for (const TermPtr &variant :
         variantsOf(term->operands[i], replace, isConversion(*term) ? parent : term->op)) {
      Terms operands = term->operands;
      operands[i] = makeConversion(operands[i]->type, variant);
      variants.push_back(withOperands(*term, operands));
    }
  return variants;
}

bool isNumeral(const Term &term) {
  return term.kind == Term::Kind::Constant && term.name.empty() &&
         (term.type->kind == Type::Kind::Integer || term.type->isReal());
}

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
  for (int exponent = top + 1; exponent >= (type->isReal() ? top - digitsOfReal : 1); --exponent) {
    const long double scale = std::pow(10.0L, std::abs(exponent));
    const long double units = exponent >= 0 ? number / scale : number * scale;
    for (long double whole : {std::round(units), std::floor(units), std::ceil(units)})
      numbers.push_back(exponent >= 0 ? whole * scale : double(whole) / double(scale));
  }
  return numbers;
}

Terms plainerParts(const TermPtr &part, Op parent) {
  Terms parts;
  if (isNumeral(*part))
    for (long double number :
         rounderThan(numberOf(part->value.word, part->type), part->type, parent))
      parts.push_back(makeNumber(part->type, number));
  // A mask that keeps all the high bits that the examples have may be meant to clear the others.
  if (Word mask = part->value.word; isNumeral(*part) && parent == Op::BitAnd && int64_t(mask) > 0)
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

TermPtr simplify(TermPtr term, const TermTest &meets) {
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

Terms neighboursOf(const TermPtr &term, const TermTest &meets) {
  Terms neighbours = variantsOf(term, [](const TermPtr &part, Op) {
    if (!isNumeral(*part) || part->type->isReal())
      return Terms();
    const long double number = numberOf(part->value.word, part->type);
    return constantBits(number) == 0
               ? Terms()
               : Terms{makeNumber(part->type, number + 1), makeNumber(part->type, number - 1)};
  });
  llvm::erase_if(neighbours, [&](const TermPtr &neighbour) { return !meets(neighbour); });
  return neighbours;
}

} // namespace yf::numbers
