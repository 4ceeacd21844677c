// C's operations in SMT-LIB, over mathematical numbers or over bit-vectors. A C bool is an SMT Bool
// in both.
#pragma once

#include "code/Term.h"

namespace yf::smt {

/// Thrown for a term that the theory has no words for.
struct Inexpressible {
  std::string what;
};

/// An SMT-LIB expression, and the condition under which C gives it that value.
struct Formula {
  std::string value;
  std::string defined = "true";
};

/// "(head a b)".
std::string form(std::string_view head, const std::vector<std::string> &arguments);
std::string option(const std::string &name, const std::string &value);
std::string conjunction(const std::vector<std::string> &conditions);
/// Those bits of a bit-vector.
std::string extract(const std::string &value, unsigned high, unsigned low);

/// Operands have the promoted type that is passed with them. Except in `literal` and `sort`, no
/// type is bool.
class Theory {
public:
  virtual ~Theory() = default;
  virtual bool expresses(Op op) const = 0;
  virtual bool expresses(const Type *type) const = 0;
  /// Whether it has all of C's undefined behaviour, for which a candidate's value then carries a
  /// flag. Otherwise the solver is much quicker, but may offer a term that overflows.
  virtual bool isExact() const = 0;
  virtual std::string logic() const = 0;
  /// Commands that define the functions on which the other methods rely.
  virtual std::string preamble() const { return {}; }

  virtual unsigned widthOf(const Type *type) const;
  virtual std::string sort(const Type *type) const = 0;
  /// Holds if a value of the type's sort is one of the type's. Takes any type.
  virtual std::string isInRange(const std::string &, const Type *) const { return "true"; }
  virtual std::string literal(Word word, const Type *type) const = 0;
  virtual std::string resize(const std::string &value, const Type *from, const Type *to) const = 0;
  virtual std::string less(const std::string &left, const std::string &right,
                           const Type *type) const = 0;
  virtual std::string complement(const std::string &value, const Type *type) const = 0;
  /// From Add to BitXor. The count of a shift is known to be in range.
  virtual Formula binary(Op op, const std::string &left, const std::string &right,
                         const Type *type) const = 0;

protected:
  Word lowestOf(const Type *type) const { return ~Word(0) << (widthOf(type) - 1); }
  /// What a division needs: a divisor, and a quotient that fits.
  std::string divisible(const std::string &left, const std::string &right, const Type *type) const;
};

/// Integers, and reals that are never rounded.
const Theory &numberTheory();
const Theory &bitVectorTheory();
/// Cuts every type down to this width, at which signed arithmetic wraps around too.
std::unique_ptr<Theory> narrowBitVectorTheory(unsigned widest);

} // namespace yf::smt
