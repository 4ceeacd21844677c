#include "numbers/ScaleFit.h"

#include <algorithm>
#include <cmath>

namespace yf::numbers {
namespace {

/// Terms with one blank for a constant.
Terms templatesFor(const Slot &slot, const Type *type) {
  constexpr size_t maxInputs = 3;
  TermPtr constant = makeBlank(type, 0);
  Terms inputs = slot.inputs();
  inputs.resize(std::min(inputs.size(), maxInputs));
  Terms templates;
  templates.push_back(constant);
  for (const TermPtr &input : inputs) {
    TermPtr scaled = makeOperation(Op::Multiply, {input, constant});
    templates.push_back(scaled);
    templates.push_back(makeOperation(Op::Add, {input, constant}));
    for (const TermPtr &other : inputs)
      if (other != input)
        templates.push_back(makeOperation(Op::Add, {scaled, other}));
  }
  return templates;
}

std::optional<long double>
findRoot(const std::function<std::optional<long double>(long double)> &error, bool isWhole) {
  long double low = isWhole ? 1 : 1e-6L;
  std::optional<long double> start = error(low);
  if (!start || *start == 0)
    return std::nullopt;
  std::optional<long double> high;
  for (int step = 0; step < 64 && low < 1e9L; ++step) {
    long double middle = high ? (low + *high) / 2 : low * 4 + 1;
    middle = isWhole ? std::floor(middle) : middle;
    if (middle == low || (high && *high - low < 1e-9L * low))
      break;
    // An overflow counts as too large.
    std::optional<long double> miss = error(middle);
    if (miss && *miss * *start > 0)
      low = middle;
    else
      high = middle;
  }
  return high;
}

} // namespace

RankedTerms guessScales(const Slot &slot,
                        const std::function<std::optional<long double>(const TermPtr &)> &error) {
  RankedTerms guesses;
  if (slot.hole.dsl || !slot.domain().empty())
    return guesses;
  const Type *type = promote(slot.type());
  for (const TermPtr &pattern : templatesFor(slot, type)) {
    auto with = [&](long double number) {
      return makeConversion(slot.type(),
                            substitute(pattern, Term::Kind::Blank, {makeNumber(type, number)}));
    };
    std::optional<long double> root =
        findRoot([&](long double number) { return error(with(number)); }, !type->isReal());
    for (int digits = 0; root && digits < (type->isReal() ? 7 : 1); ++digits) {
      double scale = std::pow(10.0, digits);
      TermPtr term = with(double(std::round(*root * scale)) / scale);
      guesses.push_back(slot.rate(term, estimateCost(*term)));
    }
  }
  return guesses;
}

} // namespace yf::numbers
