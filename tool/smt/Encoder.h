// Terms as SMT-LIB formulas, with C's conversions and order of evaluation.
#pragma once

#include "smt/Theory.h"
#include "smt/Valuation.h"

namespace yf::smt {

/// How an unknown function is declared to the solver.
struct Signature {
  std::string name;
  std::vector<unsigned> parameters; ///< Those that its grammar reads.
  const Type *result = nullptr;
};

/// Input i is written "xi", and Blank i "bi". Long parts get names, so that the text of a term
/// grows with its number of distinct parts.
class Encoder {
public:
  explicit Encoder(const Theory &theory, std::vector<Signature> unknowns = {})
      : theory(theory), unknowns(std::move(unknowns)) {}

  Formula encode(const Term &term);
  /// Holds when the term is defined and true.
  std::string holds(const Term &term);

  /// The sort of a candidate's values, which may hold a flag for undefined behaviour.
  std::string candidateSort(const Type *type) const;
  std::string pack(const Formula &formula, const Type *type) const;

  /// The named parts as commands, or as bindings around an expression.
  std::string definitions() const;
  std::string withBindings(const std::string &body) const;

private:
  struct Binding {
    std::string name, sort, text;
  };

  Formula translate(const Term &term);
  Formula as(const Type *type, const Term &term);
  Formula operation(const Term &term);
  Formula comparison(const Term &term);
  Formula arithmetic(const Term &term);
  Formula call(const Term &term);
  Formula unpack(const std::string &candidate, const Type *type) const;
  std::string named(std::string text, std::string sort);

  const Theory &theory;
  const std::vector<Signature> unknowns;
  Valuation ground;
  std::unordered_map<const Term *, Formula> encoded;
  std::vector<Binding> bindings;
};

} // namespace yf::smt
