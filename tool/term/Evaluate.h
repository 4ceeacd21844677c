// The value of a term, exactly as C gives it. Undefined behaviour gives no value.
#pragma once

#include "term/Term.h"

namespace yf {

/// For terms over numbers alone; the fast path of the search.
std::optional<Word> evaluateNumber(const Term &term, const Word *inputs);

/// What a term needs from the paused program. Each answer is none where the program has none.
class Machine {
public:
  virtual ~Machine() = default;
  virtual std::optional<Value> input(unsigned index) = 0;
  /// The arguments have the function's parameter types.
  virtual std::optional<Value> call(const Function &function,
                                    const std::vector<Value> &arguments) = 0;
  /// Gives a literal CString an address in the program, so that a struct can hold it.
  virtual std::optional<Value> place(const Value & /*literal*/) { return std::nullopt; }
  /// The value has the input's type.
  virtual bool assign(unsigned index, const Value &value) = 0;
};

/// For any term. Makes each call exactly as often as the printed code would.
std::optional<Value> evaluate(const Term &term, Machine &machine);

} // namespace yf
