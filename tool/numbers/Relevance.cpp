#include "numbers/Relevance.h"

#include "code/Evaluate.h"
#include "numbers/Slot.h"
#include "support/Random.h"

namespace yf::numbers {
namespace {

/// Reals that differ by less have only been rounded differently.
bool differ(Word left, Word right, const Type *type, long double scale) {
  if (!type->isReal() || left == right)
    return left != right;
  long double noise = type->size == sizeof(float) ? 1e-6L : 1e-14L;
  long double gap = std::fabs(static_cast<long double>(asReal(left)) - asReal(right));
  return std::isfinite(gap) && gap > noise * (scale + std::fabs(asReal(left)));
}

/// Values on both sides of zero, of the present value and of the term's constants.
std::vector<Word> otherValues(const Term &term, const Type *type, long double present) {
  std::vector<Word> values = domainOf(type);
  if (!values.empty())
    return values;
  std::vector<long double> numbers = {present + 1,          present - 1, 0,           -present - 1,
                                      7 * present + 12'345, 0x2aaa'aaab, -0x2aaa'aaab};
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Constant)
      for (int step : {-1, 0, 1})
        numbers.push_back(numberOf(part.value.word, part.type) + step);
  });
  for (long double number : numbers)
    if (std::fabs(number) < 0x1p63L)
      values.push_back(makeNumber(type, number)->value.word);
  return values;
}

bool mattersAt(const Term &term, const Term &input, std::vector<Word> inputs) {
  std::optional<Word> before = evaluateNumber(term, inputs.data());
  auto changes = [&](Word other) {
    long double scale = std::fabs(numberOf(inputs[input.index], input.type)) +
                        std::fabs(numberOf(other, input.type));
    std::swap(inputs[input.index], other);
    std::optional<Word> after = evaluateNumber(term, inputs.data());
    inputs[input.index] = other;
    return before && after && differ(*before, *after, term.type, scale);
  };
  // One step nearly always tells, and spares making the list.
  if (input.type->kind == Type::Kind::Integer && changes(inputs[input.index] ^ 1))
    return true;
  std::vector<Word> others =
      otherValues(term, input.type, numberOf(inputs[input.index], input.type));
  // A test for equality shows only at the value of the other side.
  forEachPart(term, [&](const Term &part) {
    if (part.kind == Term::Kind::Operation && isComparison(part.op))
      for (const TermPtr &side : part.operands)
        if (std::optional<Word> value = evaluateNumber(*side, inputs.data()))
          others.push_back(convert(*value, side->type, input.type).value_or(0));
  });
  return std::any_of(others.begin(), others.end(), changes);
}

bool mattersElsewhere(const Term &term, const Term &input, std::vector<Word> inputs) {
  constexpr unsigned tries = 24;
  Random random(1);
  for (unsigned round = 0; round < tries; ++round) {
    forEachPart(term, [&](const Term &part) {
      if (part.kind == Term::Kind::Input)
        inputs[part.index] = random.pick(otherValues(term, part.type, random.between(-9, 9)));
    });
    if (mattersAt(term, input, inputs))
      return true;
  }
  return false;
}

} // namespace

bool mattersAt(const Term &term, const Term &input, const Points &points) {
  return std::any_of(points.begin(), points.end(),
                     [&](const Point &point) { return mattersAt(term, input, point.inputs); });
}

bool hasCancellingInput(const Term &term, const Points &points) {
  bool has = false;
  forEachPart(term, [&](const Term &part) {
    has = has || (part.kind == Term::Kind::Input && !mattersAt(term, part, points) &&
                  !mattersElsewhere(term, part, points[0].inputs));
  });
  return has;
}

} // namespace yf::numbers
