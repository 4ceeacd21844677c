// The values of constraints once each unknown has a term, by our own evaluator.
#pragma once

#include "code/Term.h"

#include <unordered_map>

namespace yf::smt {

/// Evaluates each shared part once. The terms that it is asked about must outlive it.
class Valuation {
public:
  /// `inputs` are constants.
  explicit Valuation(Terms unknowns = {}, Terms inputs = {})
      : unknowns(std::move(unknowns)), inputs(std::move(inputs)) {}

  /// None for undefined behaviour, and for a value that depends on an input or on an unknown
  /// without a term.
  std::optional<Word> of(const Term &term);

private:
  std::optional<Word> compute(const Term &term);

  Terms unknowns, inputs;
  std::unordered_map<const Term *, std::optional<Word>> known;
};

} // namespace yf::smt
