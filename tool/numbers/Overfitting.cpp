#include "numbers/Overfitting.h"

#include "code/Evaluate.h"
#include "numbers/Cost.h"
#include "support/Random.h"

#include <climits>

namespace yf::numbers {
namespace {

constexpr int largestCode = 8;

class SpecialCaseFinder {
public:
  explicit SpecialCaseFinder(const Points &points)
      : points(points), isTable(hasSmallResults(points)) {}

  bool isUnsupportedCase(const Term &part, bool isWhole) const {
    if (part.kind != Term::Kind::Operation)
      return false;
    if (isComparison(part.op))
      return !isWhole && singlesOut(part) && !isNatural(part) && !testsSign(part);
    if (isTable)
      return false;
    if (part.op == Op::Choose) {
      std::array<size_t, 2> counts = split(*part.operands[0]);
      const unsigned trivial = testsSign(*part.operands[0]) ? oneOperation : 2;
      auto isUnsupported = [&](const Term &branch, size_t count) {
        return (count < 2 && estimateCost(branch) > trivial) ||
               (count > 1 && count <= freeConstants(branch).count);
      };
      return isUnsupported(*part.operands[1], counts[1]) ||
             isUnsupported(*part.operands[2], counts[0]);
    }
    // Arithmetic on a truth value is a conditional in disguise.
    return computesNumber(part.op) && llvm::any_of(part.operands, [&](const TermPtr &operand) {
             return isConversion(*operand) && operand->operands[0]->type == boolType() &&
                    !stripConversions(*operand).operands.empty() &&
                    singlesOut(*operand->operands[0]);
           });
  }

private:
  std::array<size_t, 2> split(const Term &condition) const {
    std::array<size_t, 2> counts{};
    for (const Point &point : points)
      if (std::optional<Word> truth = evaluateNumber(condition, point.inputs.data()))
        ++counts[*truth];
    return counts;
  }

  bool testsSign(const Term &condition) const {
    const Term &test = stripConversions(condition);
    if (!test.is(Op::Equal))
      return false;
    const Term &left = stripConversions(*test.operands[0]);
    return left.isInput() && !signsAt(left, points).empty() &&
           stripConversions(*test.operands[1]).isConstant();
  }

  bool singlesOut(const Term &condition) const {
    std::array<size_t, 2> counts = split(condition);
    return std::min(counts[0], counts[1]) < 2;
  }

  /// Comparisons that people write even where one example is all that shows them.
  bool isNatural(const Term &comparison) const {
    const Term &left = stripConversions(*comparison.operands[0]);
    const Term &right = stripConversions(*comparison.operands[1]);
    if (!left.operands.empty() && !isTable)
      return false;
    if (right.kind != Term::Kind::Constant)
      return right.operands.empty();
    bool isCode = llvm::all_of(points, [&](const Point &point) {
      return evaluateNumber(left, point.inputs.data()) <= Word(largestCode);
    });
    return right.value.word == 0 || left.type->kind == Type::Kind::Enum ||
           (isTable && (isCode || !isEqualityTest(comparison.op)));
  }

  const Points &points;
  bool isTable;
};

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
    if (part.isConstant())
      for (int step : {-1, 0, 1})
        numbers.push_back(part.number() + step);
  });
  for (long double number : numbers)
    if (std::fabs(number) < 0x1p63L)
      values.push_back(makeNumber(type, number)->value.word);
  return values;
}

bool mattersWith(const Term &term, const Term &input, std::vector<Word> inputs) {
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
    if (part.is(isComparison))
      for (const TermPtr &side : part.operands)
        if (std::optional<Word> value = evaluateNumber(*side, inputs.data()))
          others.push_back(convert(*value, side->type, input.type).value_or(0));
  });
  return llvm::any_of(others, changes);
}

bool mattersElsewhere(const Term &term, const Term &input, std::vector<Word> inputs) {
  constexpr unsigned tries = 24;
  Random random(1);
  for (unsigned round = 0; round < tries; ++round) {
    forEachPart(term, [&](const Term &part) {
      if (part.isInput())
        inputs[part.index] = random.pick(otherValues(term, part.type, random.between(-9, 9)));
    });
    if (mattersWith(term, input, inputs))
      return true;
  }
  return false;
}

} // namespace

bool hasSmallResults(const Points &points) {
  return llvm::all_of(points, [](const Point &point) {
    return !point.allowed.empty() || (point.target.low >= -1 && point.target.high <= largestCode &&
                                      point.target.low == point.target.high);
  });
}

std::set<Word> signsAt(const Term &input, const Points &points) {
  constexpr std::string_view signs = "+-*/%^&|<>=!~";
  std::set<Word> seen;
  for (const Point &point : points) {
    const Word word = point.inputs[input.index];
    if (!input.type->isIntegral() || word > CHAR_MAX ||
        signs.find(char(word)) == std::string_view::npos)
      return {};
    seen.insert(word);
  }
  return seen.size() > 1 ? seen : std::set<Word>();
}

bool isContrived(const Term &term, const Points &points) {
  SpecialCaseFinder finder(points);
  return anyPart(term, [&](const Term &part) {
    return finder.isUnsupportedCase(part, &part == &stripConversions(term));
  });
}

bool memorises(const Term &term, const Evidence &evidence) {
  FreeConstants free = freeConstants(term);
  // With a constant for each observation, only the shortness of the constants vouches for them.
  return free.count > 1 &&
         free.bits > (free.count < evidence.observations ? evidence.bits : evidence.bits / 2);
}

bool mattersAt(const Term &term, const Term &input, const Points &points) {
  return llvm::any_of(points,
                      [&](const Point &point) { return mattersWith(term, input, point.inputs); });
}

bool hasCancellingInput(const Term &term, const Points &points) {
  return anyPart(term, [&](const Term &part) {
    return part.isInput() && !mattersAt(term, part, points) &&
           !mattersElsewhere(term, part, points[0].inputs);
  });
}

} // namespace yf::numbers
