#include "numbers/ScaleFit.h"

#include "numbers/NumberSpace.h"
#include "numbers/Simplify.h"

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
  Terms schemas = {constant};
  for (const TermPtr &input : inputs) {
    TermPtr scaled = makeOperation(Op::Multiply, {input, constant});
    schemas.push_back(scaled);
    schemas.push_back(makeOperation(Op::Add, {input, constant}));
    for (const TermPtr &other : inputs)
      if (other != input)
        schemas.push_back(makeOperation(Op::Add, {scaled, other}));
  }
  return schemas;
}

Terms extremesFor(const Slot &slot, const Type *type) {
  const Terms inputs = firstInputs(slot);
  Terms schemas;
  for (const Op test : {Op::Greater, Op::Less})
    for (const Op op : {Op::Add, Op::Subtract}) {
      const auto shifted = [&](const TermPtr &term) {
        return makeOperation(op, {term, makeBlank(type, 0)});
      };
      for (size_t i = 0; i < inputs.size(); ++i)
        for (size_t k = i + 1; k < inputs.size(); ++k)
          schemas.insert(schemas.end(), {shifted(makeExtreme(test, inputs[i], inputs[k])),
                                         makeExtreme(test, shifted(inputs[i]), inputs[k]),
                                         makeExtreme(test, inputs[i], shifted(inputs[k]))});
    }
  return schemas;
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

/// The schemas with the constants that meet the example.
RankedTerms solveEach(const Slot &slot, const Terms &schemas, const Miss &error) {
  RankedTerms guesses;
  if (slot.hole.dsl || !slot.domain().empty())
    return guesses;
  const Type *type = promote(slot.type());
  for (const TermPtr &pattern : schemas) {
    auto with = [&](long double number) {
      return makeConversion(slot.type(),
                            substitute(pattern, Term::Kind::Blank, {makeNumber(type, number)}));
    };
    std::optional<long double> root =
        findRoot([&](long double number) { return error(with(number)); }, !type->isReal());
    for (int decimals = 0; root && decimals <= mostDecimals(type); ++decimals) {
      const TermPtr term = with(roundTo(*root, -decimals));
      // The arms of an extreme only repeat its test.
      unsigned cost = estimateCost(*term);
      forEachPart(*term, [&](const Term &part) {
        if (part.is(Op::Choose))
          cost -= estimateCost(*part.operands[1]) + estimateCost(*part.operands[2]);
      });
      guesses.push_back(slot.rate(term, cost));
    }
  }
  return guesses;
}

} // namespace

RankedTerms guessScales(const Slot &slot, const Miss &error) {
  return solveEach(slot, scalesFor(slot, promote(slot.type())), error);
}

RankedTerms guessExtremes(const Slot &slot, const Miss &error) {
  return solveEach(slot, extremesFor(slot, promote(slot.type())), error);
}

} // namespace yf::numbers
