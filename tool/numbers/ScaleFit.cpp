#include "numbers/ScaleFit.h"

#include "numbers/Cost.h"

#include <algorithm>
#include <cmath>

namespace yf::numbers {
namespace {

Terms firstInputs(const Slot &slot) {
  constexpr size_t maxInputs = 3;
  Terms inputs = slot.inputs();
  inputs.resize(std::min(inputs.size(), maxInputs));
  return inputs;
}

/// Terms with one blank for a constant.
Terms scalesFor(const Slot &slot, const Type *type) {
  const TermPtr constant = makeBlank(type, 0);
  const Terms inputs = firstInputs(slot);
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

Terms extremesFor(const Slot &slot, const Type *type) {
  const Terms inputs = firstInputs(slot);
  Terms templates;
  for (const Op test : {Op::Greater, Op::Less})
    for (const Op op : {Op::Add, Op::Subtract}) {
      const auto pick = [&](const TermPtr &left, const TermPtr &right) {
        return makeOperation(Op::Choose, {makeOperation(test, {left, right}), left, right});
      };
      const auto shifted = [&](const TermPtr &term) {
        return makeOperation(op, {term, makeBlank(type, 0)});
      };
      for (size_t i = 0; i < inputs.size(); ++i)
        for (size_t k = i + 1; k < inputs.size(); ++k)
          templates.insert(templates.end(), {shifted(pick(inputs[i], inputs[k])),
                                             pick(shifted(inputs[i]), inputs[k]),
                                             pick(inputs[i], shifted(inputs[k]))});
    }
  return templates;
}

std::optional<long double>
findRoot(const std::function<std::optional<long double>(long double)> &error, bool isWhole) {
  long double low = isWhole ? 1 : 1e-6L;
  std::optional<long double> start = error(low);
  if (!start || *start == 0)
    return start && isWhole ? std::optional(low) : std::nullopt;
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

/// The templates with the constants that meet the example.
Terms solveEach(const Slot &slot, Terms (*templatesFor)(const Slot &, const Type *),
                const Miss &error) {
  Terms guesses;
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
      guesses.push_back(with(double(std::round(*root * scale)) / scale));
    }
  }
  return guesses;
}

} // namespace

RankedTerms guessScales(const Slot &slot, const Miss &error) {
  RankedTerms guesses;
  for (const TermPtr &term : solveEach(slot, scalesFor, error))
    guesses.push_back(slot.rate(term, estimateCost(*term)));
  return guesses;
}

RankedTerms guessExtremes(const Slot &slot, const Miss &error) {
  RankedTerms guesses;
  for (const TermPtr &term : solveEach(slot, extremesFor, error)) {
    // The arms only repeat the test.
    unsigned cost = estimateCost(*term);
    forEachPart(*term, [&](const Term &part) {
      if (part.kind == Term::Kind::Operation && part.op == Op::Choose)
        cost -= estimateCost(*part.operands[1]) + estimateCost(*part.operands[2]);
    });
    guesses.push_back(slot.rate(term, cost));
  }
  return guesses;
}

} // namespace yf::numbers
