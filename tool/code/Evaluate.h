// The value of a term, exactly as C gives it. Undefined behaviour gives no value.
#pragma once

#include "code/Term.h"

namespace yf {

/// For terms over numbers alone; the fast path of the search.
std::optional<Word> evaluateNumber(const Term &term, const Word *inputs);

/// An Operation or Math on the values that `operand` gives. It is asked only for the operands that
/// C evaluates.
std::optional<Word>
evaluateOperation(const Term &term, llvm::function_ref<std::optional<Word>(const Term &)> operand);

/// What a term needs from the paused program. Each answer is none where the program has none.
class Machine {
public:
  virtual ~Machine() = default;
  virtual std::optional<Value> input(unsigned index) = 0;
  /// Has the program run the tree of a Compiled term, once the evaluation is over.
  virtual bool run(const Term &compiled, const std::vector<Value> &numbers) = 0;
  /// The value has the input's type.
  virtual bool assign(unsigned index, const Value &value) = 0;
};

/// For arithmetic, structs and assignments of numbers, and a Compiled term. The value of the last
/// stays in the program.
std::optional<Value> evaluate(const Term &term, Machine &machine);

} // namespace yf
