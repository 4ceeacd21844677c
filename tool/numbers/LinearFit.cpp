#include "numbers/LinearFit.h"

#include "code/Evaluate.h"
#include "numbers/Simplify.h"

#include <numeric>
#include <utility>

namespace yf::numbers {
namespace {

using Row = std::vector<long double>;

/// The x that makes rows · x closest to the last column; none if the rows do not decide it.
std::optional<Row> leastSquares(std::vector<Row> rows) {
  size_t unknowns = rows[0].size() - 1;
  auto dot = [&](size_t a, size_t b) {
    return std::accumulate(rows.begin(), rows.end(), 0.0L,
                           [&](long double sum, const Row &row) { return sum + row[a] * row[b]; });
  };
  // Modified Gram-Schmidt: columns become orthogonal, and `shares` undoes it.
  std::vector<Row> shares(unknowns, Row(unknowns + 1));
  Row norms;
  for (size_t i = 0; i < unknowns; ++i)
    norms.push_back(dot(i, i));
  for (size_t i = 0; i < unknowns; ++i) {
    long double norm = dot(i, i);
    if (!(norm > 1e-20L * norms[i]))
      return std::nullopt;
    for (size_t later = i + 1; later <= unknowns; ++later) {
      shares[i][later] = dot(i, later) / norm;
      for (Row &row : rows)
        row[later] -= shares[i][later] * row[i];
    }
  }
  Row solution(unknowns);
  for (size_t i = unknowns; i-- > 0;) {
    solution[i] = shares[i][unknowns];
    for (size_t later = i + 1; later < unknowns; ++later)
      solution[i] -= shares[i][later] * solution[later];
  }
  return solution;
}

/// Adds "feature * weight" to the sum; a null feature is the number 1.
TermPtr addTerm(const TermPtr &sum, const TermPtr &feature, long double weight, const Type *type) {
  if (weight == 0)
    return sum;
  long double factor = sum ? std::fabs(weight) : weight;
  TermPtr product = makeNumber(type, factor);
  if (feature)
    product = factor == 1 ? feature : makeOperation(Op::Multiply, {feature, product});
  return sum ? makeOperation(weight < 0 ? Op::Subtract : Op::Add, {sum, product}) : product;
}

/// Per cent, and the denominators of the fractions that come ever closer to the slope.
std::set<int> denominatorsFor(long double slope) {
  constexpr int largest = 100'000;
  std::set<int> denominators = {100};
  long double rest = std::fabs(slope);
  for (long double earlier = 0, last = 1; (rest -= std::floor(rest)) > 0;) {
    rest = 1 / rest;
    // The slope is only an estimate, so the fraction on its other side counts too.
    for (long double times : {std::floor(rest), std::floor(rest) + 1})
      if (long double next = earlier + last * times; next > 1 && next <= largest)
        denominators.insert(int(next));
    earlier = std::exchange(last, earlier + last * std::floor(rest));
    if (last > largest)
      break;
  }
  return denominators;
}

class LinearGuesser {
public:
  LinearGuesser(const Slot &slot, const Points &all) {
    std::tie(type, inputs) =
        slot.inputsInOneType([](const Type &each) { return !each.isScopedEnum; });
    constexpr size_t enough = 24;
    for (const Point &point : all)
      if (point.target.isFinite() && points.size() < enough)
        points.push_back(point);
  }

  Terms guess() {
    constexpr size_t maxInputs = 6;
    if (points.empty() || inputs.size() > maxInputs)
      return {};
    for (unsigned subset = 1; subset < 1U << inputs.size(); ++subset) {
      Terms features;
      for (size_t i = 0; i < inputs.size(); ++i)
        if (subset >> i & 1)
          features.push_back(inputs[i]);
      fitSums(features);
      if (features.size() == 2) {
        TermPtr product = makeOperation(Op::Multiply, features);
        fitSums({product});
        fitSums({features[0], product});
        fitSums({features[1], product});
      }
      if (features.size() == 1)
        fitFractions(features[0]);
    }
    return std::move(guesses);
  }

private:
  std::optional<Row> solve(const Terms &features) const {
    std::vector<Row> rows;
    for (const Point &point : points) {
      Row &row = rows.emplace_back();
      for (const TermPtr &feature : features) {
        std::optional<Word> value = feature ? evaluateNumber(*feature, point.inputs.data()) : 0;
        if (!value)
          return std::nullopt;
        row.push_back(feature ? numberOf(*value, type) : 1);
      }
      row.push_back(point.target.middle());
    }
    return leastSquares(rows);
  }

  void fitSums(const Terms &features) {
    fitSum(features);
    Terms withOffset(features.size() + 1);
    std::copy(features.begin(), features.end(), withOffset.begin());
    fitSum(withOffset);
  }

  void fitSum(const Terms &features) {
    // Real weights fit as many points as there are weights, whatever the points.
    if (points.size() < features.size() + (type->isReal() ? 1 : 0))
      return;
    std::optional<Row> weights = solve(features);
    if (!weights ||
        llvm::any_of(*weights, [](long double weight) { return !(std::fabs(weight) < 1e18L); }))
      return;
    for (int decimals = 0; decimals <= mostDecimals(type); ++decimals) {
      TermPtr sum;
      for (size_t i = 0; i < features.size(); ++i)
        sum = addTerm(sum, features[i], roundTo((*weights)[i], -decimals), type);
      if (sum && keepIfMet(sum))
        return;
    }
  }

  /// "x * p / q + c" and "(x + c) * p / q", where division may truncate.
  void fitFractions(const TermPtr &input) {
    std::optional<Row> line = points.size() > 2 ? solve({input, nullptr}) : std::nullopt;
    if (!line || !(std::fabs((*line)[0]) < 1e6L && std::fabs((*line)[1]) < 1e9L))
      return;
    auto [slope, offset] = std::pair((*line)[0], (*line)[1]);
    for (int divisor : denominatorsFor(slope)) {
      long double factor = std::round(slope * divisor);
      if (factor == 0 || (divisor % 100 != 0 && std::gcd(int64_t(factor), int64_t(divisor)) != 1))
        continue;
      auto scaled = [&](const TermPtr &value) {
        return makeOperation(Op::Divide,
                             {addTerm(nullptr, value, factor, type), makeNumber(type, divisor)});
      };
      keepIfMet(scaled(input));
      for (int nudge : {0, 1, -1})
        keepIfMet(addTerm(scaled(input), nullptr, std::round(offset) + nudge, type));
      for (long double shift : {std::round(offset / slope), std::round((offset + 0.5L) / slope),
                                static_cast<long double>(divisor - 1),
                                std::floor(static_cast<long double>(divisor) / 2)})
        keepIfMet(scaled(addTerm(input, nullptr, shift, type)));
    }
  }

  bool keepIfMet(const TermPtr &term) {
    bool isMet = llvm::all_of(points, [&](const Point &point) {
      std::optional<Word> value = evaluateNumber(*term, point.inputs.data());
      long double number = value ? numberOf(*value, term->type) : NAN;
      return point.target.contains(number) || point.target.contains(std::trunc(number));
    });
    if (isMet)
      guesses.push_back(term);
    return isMet;
  }

  const Type *type;
  Points points;
  Terms inputs;
  Terms guesses;
};

} // namespace

Terms guessLinearTerms(const Slot &slot, const Points &points) {
  return LinearGuesser(slot, points).guess();
}

} // namespace yf::numbers
