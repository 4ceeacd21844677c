// Finds the constants of one schema by branch and prune. A box gives each constant a range. If the
// schema's bounds over a box miss some row's result, the whole box is ruled out; otherwise it is
// halved. A constant under the top operator is mostly not searched for, but worked out from the
// other operand. Most schemas are refuted in microseconds, where a solver query takes milliseconds.
#pragma once

#include "numbers/Bounds.h"
#include "numbers/Schema.h"

namespace yf::numbers {

class Narrowing {
public:
  struct Row {
    std::array<int64_t, Schema::maxInputs> inputs;
    int64_t result;
  };
  enum class Verdict { Solved, Refuted, Undecided };
  using Values = std::array<int64_t, Schema::maxOperators>;

  Narrowing(const std::vector<Row> &rows, const Type &type);

  /// Looks at constants from 0 to `largest`, and at any under the top operator. `allowance` and
  /// `work` count evaluations of the schema at one row.
  Verdict solve(const Schema &schema, int64_t largest, uint64_t allowance);

  Values values{}; ///< Of the schema that was last solved.
  uint64_t work = 0;

private:
  using Box = std::array<Bounds, Schema::maxOperators>;
  struct Frame {
    std::array<Bounds, Schema::registerCount> registers;
    int64_t result;
  };

  std::optional<std::vector<int64_t>> topCandidates() const;
  bool search(Box box);
  const Bounds *evaluate(const Box &box, Frame &frame);
  bool mayHold(const Box &box, size_t rowCount, Bounds &top);
  bool narrowTop(const Bounds &operand, int64_t result, Bounds &top, Word &multiple) const;
  bool finish(Box box);
  unsigned chooseSplit(const Box &box);

  std::vector<Frame> frames; ///< One for each row.
  const Bounds limits;
  int64_t largestResult = 0; ///< In magnitude.
  Word commonDivisor = 0, anyBits = 0, allBits = ~Word(0);
  std::vector<int64_t> divisors;

  Schema schema;
  std::optional<unsigned> derived; ///< The constant that is worked out.
  uint64_t workLimit = 0;
};

} // namespace yf::numbers
