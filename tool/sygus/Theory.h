// C's integer operations in SMT-LIB, over mathematical integers or over bit-vectors. A C bool is
// an SMT Bool in both.
#pragma once

#include "term/Term.h"

namespace yf::sygus {

/// An SMT-LIB expression, and the condition under which C gives it that value.
struct Formula {
  std::string value;
  std::string defined = "true";
};

/// "(head a b)".
std::string form(std::string_view head, const std::vector<std::string> &arguments);
std::string conjunction(const std::vector<std::string> &conditions);

/// Operands have the promoted type that is passed with them. Except in `literal` and `sort`, no
/// type is bool.
class Theory {
public:
  virtual ~Theory() = default;
  virtual bool expresses(Op op) const = 0;
  /// Whether a candidate's value carries a flag for undefined behaviour. Without it the solver is
  /// much quicker, but may offer a term that overflows.
  virtual bool flagsUndefined() const = 0;
  /// Commands that define the functions on which the other methods rely.
  virtual std::string preamble() const = 0;

  virtual std::string sort(const Type *type) const = 0;
  virtual std::string literal(Word word, const Type *type) const = 0;
  virtual std::string resize(const std::string &value, const Type *from, const Type *to) const = 0;
  virtual std::string less(const std::string &left, const std::string &right,
                           const Type *type) const = 0;
  virtual std::string complement(const std::string &value, const Type *type) const = 0;
  /// From Add to BitXor. The count of a shift is known to be in range.
  virtual Formula binary(Op op, const std::string &left, const std::string &right,
                         const Type *type) const = 0;
};

const Theory &integerTheory();
const Theory &bitVectorTheory();

unsigned widthOf(const Type *type);

} // namespace yf::sygus
