#include "numbers/Narrowing.h"

#include <algorithm>
#include <numeric>

namespace yf::numbers {
namespace {

/// A box that this many rows allow is nearly always allowed by the rest.
constexpr size_t rowsPerBox = 6;
/// Halving a range as narrow as this costs more than trying its values.
constexpr int64_t scannedWidth = 8;
constexpr Word largestTrialDivisor = 10'000;

/// The operators that leave at most a range for their constant, once the other operand is known.
bool determinesConstant(const Schema::Instruction &top) {
  if (Schema::isConstant(top.left))
    return top.op == Op::Subtract;
  return Schema::isConstant(top.right) && (top.op == Op::Add || top.op == Op::BitXor ||
                                           top.op == Op::Divide || top.op == Op::Remainder);
}

std::vector<int64_t> divisorsOf(Word number) {
  std::vector<int64_t> divisors;
  for (Word small = 1; small <= largestTrialDivisor && small * small <= number; ++small)
    if (number % small == 0)
      for (Word divisor : {small, number / small})
        if (divisor > 1)
          divisors.push_back(int64_t(divisor));
  std::sort(divisors.rbegin(), divisors.rend());
  return divisors;
}

} // namespace

Narrowing::Narrowing(const std::vector<Row> &rows, const Type &type) : limits(Bounds::of(type)) {
  for (const Row &row : rows) {
    Frame &frame = frames.emplace_back();
    std::transform(row.inputs.begin(), row.inputs.end(), frame.registers.begin(), Bounds::exactly);
    frame.result = row.result;
    largestResult = std::max(largestResult, std::abs(row.result));
    commonDivisor = std::gcd(commonDivisor, Word(std::abs(row.result)));
    anyBits |= Word(row.result);
    allBits &= Word(row.result);
  }
  divisors = divisorsOf(commonDivisor);
}

/// The few values that the results leave for a constant under the top operator.
std::optional<std::vector<int64_t>> Narrowing::topCandidates() const {
  std::vector<int64_t> candidates;
  if (!Schema::isConstant(schema.top().right))
    return std::nullopt;
  switch (schema.top().op) {
  case Op::Multiply:
    return divisors;
  case Op::BitAnd:
    // If any mask will do, the one with the fewest bits does.
    return std::vector{int64_t(anyBits)};
  case Op::BitOr:
    return allBits ? std::vector{int64_t(allBits)} : candidates;
  case Op::ShiftLeft:
    for (int count = 1; anyBits && count <= __builtin_ctzll(anyBits); ++count)
      candidates.push_back(count);
    return candidates;
  default:
    return std::nullopt;
  }
}

Narrowing::Verdict Narrowing::solve(const Schema &open, int64_t largest, uint64_t allowance) {
  schema = open;
  workLimit = ++work + allowance;
  Box box;
  for (unsigned i = 0; i < schema.operators; ++i)
    for (unsigned place : {schema.code[i].left, schema.code[i].right})
      if (Schema::isConstant(place))
        box[place - Schema::firstConstant] = Bounds::between(
            0, isShift(schema.code[i].op) && place == schema.code[i].right ? 63 : largest);
  const Schema::Instruction &top = schema.top();
  unsigned topConstant =
      (Schema::isConstant(top.left) ? top.left : top.right) - Schema::firstConstant;
  derived = determinesConstant(top) ? std::optional(topConstant) : std::nullopt;
  if (derived)
    box[topConstant] = {};
  bool isSolved = false;
  if (std::optional<std::vector<int64_t>> candidates = topCandidates())
    isSolved = std::any_of(candidates->begin(), candidates->end(), [&](int64_t candidate) {
      box[topConstant] = Bounds::exactly(candidate);
      return search(box);
    });
  else
    isSolved = search(box);
  return isSolved ? Verdict::Solved : work >= workLimit ? Verdict::Undecided : Verdict::Refuted;
}

bool Narrowing::search(Box box) {
  if (work >= workLimit)
    return false;
  if (llvm::all_of(box, [](const Bounds &each) { return each.isExact(); }))
    return finish(box);
  if (Bounds top; !mayHold(box, rowsPerBox, top))
    return false;
  Bounds &range = box[chooseSplit(box)];
  const int64_t last = range.high;
  const int64_t step = range.width() < scannedWidth ? 1 : range.width() / 2 + 1;
  for (int64_t first = range.low; first <= last; first += step) {
    range = Bounds::between(first, std::min(last, first + step - 1));
    if (search(box))
      return true;
  }
  return false;
}

/// The schema's bounds or, if a constant is derived, those of the operand beside it.
const Bounds *Narrowing::evaluate(const Box &box, Frame &frame) {
  ++work;
  auto read = [&](unsigned place) -> const Bounds & {
    return Schema::isConstant(place) ? box[place - Schema::firstConstant] : frame.registers[place];
  };
  for (unsigned i = 0; i + unsigned(derived.has_value()) < schema.operators; ++i)
    if (auto [op, left, right] = schema.code[i]; !applyToBounds(
            op, read(left), read(right), limits, frame.registers[Schema::firstResult + i]))
      return nullptr;
  const Schema::Instruction &top = schema.top();
  return &frame.registers[!derived                       ? schema.result
                          : Schema::isConstant(top.left) ? top.right
                                                         : top.left];
}

/// Narrows `top`, the derived constant, to what one row allows. A modulus must divide `multiple`.
bool Narrowing::narrowTop(const Bounds &operand, int64_t result, Bounds &top,
                          Word &multiple) const {
  const Op op = schema.top().op;
  if (op == Op::Divide || op == Op::Remainder) {
    const int64_t size = std::abs(result);
    const int64_t most = result > 0 ? operand.high : result < 0 ? -operand.low : limits.high;
    const int64_t least = std::max<int64_t>({operand.low, -operand.high, 0});
    if (most < size)
      return false;
    if (op == Op::Divide)
      return top.narrowTo({least / (size + 1) + 1, size ? most / size : limits.high, 0, 0});
    if (operand.isExact())
      multiple = std::gcd(multiple, Word(least - size));
    return multiple == 0 || multiple > Word(largestResult);
  }
  Bounds allowed;
  const Op inverse = op == Op::Add ? Op::Subtract : op == Op::Subtract ? Op::Add : op;
  const Bounds eitherSign{-limits.high, limits.high, 0, 0};
  return applyToBounds(inverse, Bounds::exactly(result), operand, eitherSign, allowed) &&
         top.narrowTo(allowed);
}

bool Narrowing::mayHold(const Box &box, size_t rowCount, Bounds &top) {
  top = {-limits.high, limits.high, 0, 0};
  Word multiple = 0;
  for (size_t row = 0; row < std::min(rowCount, frames.size()); ++row) {
    Frame &frame = frames[row];
    const Bounds *value = evaluate(box, frame);
    if (!value ||
        !(derived ? narrowTop(*value, frame.result, top, multiple) : value->contains(frame.result)))
      return false;
  }
  if (schema.top().op == Op::Remainder)
    top = Bounds::exactly(int64_t(multiple));
  return true;
}

bool Narrowing::finish(Box box) {
  Bounds top;
  if (!mayHold(box, frames.size(), top))
    return false;
  if (derived)
    box[*derived] = Bounds::exactly(top.low + top.width() / 2);
  std::transform(box.begin(), box.end(), values.begin(), [](const Bounds &at) { return at.low; });
  return true;
}

/// The constant whose range alone leaves the value most open; of equals, the innermost.
unsigned Narrowing::chooseSplit(const Box &box) {
  auto isOpen = [](const Bounds &range) { return !range.isExact(); };
  auto best = unsigned(llvm::find_if(box, isOpen) - box.begin());
  if (llvm::count_if(box, isOpen) == 1)
    return best;
  // Under a modulus nothing is pruned, so small values of both constants should come first.
  if (derived && schema.top().op == Op::Remainder)
    return unsigned(std::max_element(box.begin(), box.end(),
                                     [](const Bounds &left, const Bounds &right) {
                                       return left.width() < right.width();
                                     }) -
                    box.begin());
  Box centre;
  std::transform(box.begin(), box.end(), centre.begin(), [](const Bounds &range) {
    return Bounds::exactly(range.low + range.width() / 2);
  });
  int64_t widest = -1;
  for (unsigned i = best; i < schema.constants; ++i) {
    if (!isOpen(box[i]))
      continue;
    Box alone = centre;
    alone[i] = box[i];
    const Bounds *value = evaluate(alone, frames[0]);
    if (int64_t width = value ? value->width() : 0; width > widest)
      std::tie(widest, best) = std::pair(width, i);
  }
  return best;
}

} // namespace yf::numbers
