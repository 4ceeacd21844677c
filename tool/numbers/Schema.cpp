#include "numbers/Schema.h"

#include "numbers/Cost.h"

#include <algorithm>

namespace yf::numbers {
namespace {

constexpr std::array schemaOperators = {Op::Add,       Op::Subtract,   Op::Multiply,  Op::Divide,
                                        Op::Remainder, Op::ShiftRight, Op::ShiftLeft, Op::BitAnd,
                                        Op::BitOr,     Op::BitXor};

bool isOpenConstant(const Schema &schema) { return Schema::isConstant(schema.result); }

Schema join(Op op, const Schema &left, const Schema &right) {
  auto moved = [&](uint8_t place) {
    return uint8_t(place + (place >= Schema::firstResult ? left.operators
                            : Schema::isConstant(place)  ? left.constants
                                                         : 0));
  };
  Schema joined = left;
  for (unsigned i = 0; i < right.operators; ++i)
    joined.code[joined.operators++] = {right.code[i].op, moved(right.code[i].left),
                                       moved(right.code[i].right)};
  joined.result = uint8_t(Schema::firstResult + joined.operators);
  joined.code[joined.operators++] = {op, left.result, moved(right.result)};
  joined.constants += right.constants;
  return joined;
}

/// Whether a constant of the operand's top could move up past `op`, or merge with one there.
bool liftsConstant(Op op, const Schema &operand, bool meetsConstantOnRight) {
  if (operand.operators == 0)
    return false;
  const Schema::Instruction &top = operand.top();
  if (isAdditive(op) && isAdditive(top.op))
    return Schema::isConstant(top.left) || Schema::isConstant(top.right);
  if (!Schema::isConstant(top.right))
    return false;
  auto scales = [](Op each) { return each == Op::Multiply || each == Op::ShiftLeft; };
  return (top.op == op && (isCommutative(op) || (meetsConstantOnRight && op != Op::Remainder))) ||
         (meetsConstantOnRight && scales(op) && scales(top.op));
}

/// `order` compares the operands' places in the list, where constants come last.
bool isCanonical(Op op, const Schema &left, const Schema &right, int order) {
  bool isSame = order == 0 && left.constants == 0;
  return !(isOpenConstant(left) && isOpenConstant(right)) && !(isCommutative(op) && order > 0) &&
         !(isSame && op != Op::Multiply) && !(isShift(op) && right.operators > 0) &&
         !liftsConstant(op, left, isOpenConstant(right)) && !liftsConstant(op, right, false);
}

unsigned unlikelihood(const Schema &schema) {
  unsigned cost = schema.constants;
  for (unsigned i = 0; i < schema.operators; ++i) {
    // People divide and shift by constants and inputs, and seldom the other way round.
    const Schema::Instruction &step = schema.code[i];
    bool isReversed = !isCommutative(step.op) && step.op != Op::Subtract &&
                      (Schema::isConstant(step.left) || step.right >= Schema::firstResult);
    cost += operatorCost(step.op) + (isReversed ? 2 : 0);
  }
  return cost;
}

} // namespace

TermPtr Schema::term(const Terms &inputs, const std::array<int64_t, maxOperators> &values) const {
  Terms registers = inputs;
  registers.resize(firstResult);
  for (unsigned i = 0; i < operators; ++i) {
    auto [op, left, right] = code[i];
    bool subtracts = op == Op::Add && isConstant(right) && values[right - firstConstant] < 0;
    auto operand = [&](unsigned place) {
      return isConstant(place)
                 ? makeNumber(inputs[0]->type, values[place - firstConstant] * (subtracts ? -1 : 1))
                 : registers[place];
    };
    registers.push_back(
        makeOperation(subtracts ? Op::Subtract : op, {operand(left), operand(right)}));
  }
  return registers.back();
}

std::vector<Schema> listSchemas(unsigned inputs, unsigned operators) {
  std::vector<std::vector<Schema>> bySize(operators + 1);
  for (unsigned input = 0; input < inputs; ++input)
    bySize[0].push_back({{}, 0, 0, uint8_t(input)});
  bySize[0].push_back({{}, 0, 1, Schema::firstConstant});
  for (unsigned size = 1; size <= operators; ++size)
    for (unsigned leftSize = size; leftSize-- > 0;) {
      const std::vector<Schema> &lefts = bySize[leftSize];
      const std::vector<Schema> &rights = bySize[size - 1 - leftSize];
      for (size_t i = 0; i < lefts.size(); ++i)
        for (size_t k = 0; k < rights.size(); ++k) {
          int order = &lefts == &rights ? int(i) - int(k) : int(size - 1) - 2 * int(leftSize);
          for (Op op : schemaOperators)
            if (isCanonical(op, lefts[i], rights[k], order))
              bySize[size].push_back(join(op, lefts[i], rights[k]));
        }
    }
  std::vector<std::vector<Schema>> byCost;
  for (const Schema &schema : bySize[operators]) {
    // At the top, a constant that is added may be negative.
    bool subtracts = schema.top().op == Op::Subtract && Schema::isConstant(schema.top().right);
    if (schema.constants == 0 || subtracts)
      continue;
    unsigned cost = unlikelihood(schema);
    byCost.resize(std::max<size_t>(byCost.size(), cost + 1));
    byCost[cost].push_back(schema);
  }
  std::vector<Schema> listed;
  for (const std::vector<Schema> &alike : byCost)
    listed.insert(listed.end(), alike.begin(), alike.end());
  return listed;
}

} // namespace yf::numbers
