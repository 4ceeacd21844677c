#include "numbers/Contrived.h"

#include "code/Evaluate.h"
#include "numbers/Constants.h"
#include "numbers/Cost.h"
#include "numbers/Operators.h"

#include <algorithm>
#include <climits>

namespace yf::numbers {
namespace {

constexpr int largestCode = 8;

class Critic {
public:
  explicit Critic(const Points &points) : points(points), isTable(hasSmallResults(points)) {}

  bool objectsTo(const Term &part, bool isWhole) const {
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
    return computesNumber(part.op) &&
           std::any_of(part.operands.begin(), part.operands.end(), [&](const TermPtr &operand) {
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
    if (test.kind != Term::Kind::Operation || test.op != Op::Equal)
      return false;
    const Term &left = stripConversions(*test.operands[0]);
    return left.kind == Term::Kind::Input && !signsAt(left, points).empty() &&
           stripConversions(*test.operands[1]).kind == Term::Kind::Constant;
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
    bool isCode = std::all_of(points.begin(), points.end(), [&](const Point &point) {
      return evaluateNumber(left, point.inputs.data()) <= Word(largestCode);
    });
    return right.value.word == 0 || left.type->kind == Type::Kind::Enum ||
           (isTable && (isCode || !isEqualityTest(comparison.op)));
  }

  const Points &points;
  bool isTable;
};

} // namespace

bool hasSmallResults(const Points &points) {
  return std::all_of(points.begin(), points.end(), [](const Point &point) {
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
  Critic critic(points);
  bool objects = false;
  forEachPart(term, [&](const Term &part) {
    objects = objects || critic.objectsTo(part, &part == &stripConversions(term));
  });
  return objects;
}

bool memorises(const Term &term, const Evidence &evidence) {
  FreeConstants free = freeConstants(term);
  // With a constant for each observation, only the shortness of the constants vouches for them.
  return free.count > 1 &&
         free.bits > (free.count < evidence.observations ? evidence.bits : evidence.bits / 2);
}

} // namespace yf::numbers
