#include "smt/Theory.h"

#include <array>
#include <charconv>
#include <cmath>

namespace yf::smt {
namespace {

std::string realLiteral(double real) {
  if (!std::isfinite(real))
    throw Inexpressible{"numbers that are not finite"};
  std::array<char, 400> digits{};
  std::string text(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                                std::fabs(real), std::chars_format::fixed)
                                      .ptr);
  if (text.find('.') == std::string::npos)
    text += ".0";
  return real < 0 ? form("-", {text}) : text;
}

class NumberTheory : public Theory {
public:
  bool isExact() const override { return false; }
  std::string logic() const override { return "QF_NIRA"; }
  bool expresses(Op op) const override { return !isShift(op) && !isBitwise(op); }

  bool expresses(const Type *type) const override {
    return type->isNumber() && type->size <= sizeof(Word);
  }

  // A zero divisor gives a number that no example expects.
  std::string preamble() const override {
    return "(define-fun c-div ((a Int) (b Int)) Int (ite (= b 0) 99999999999999999999999 "
           "(ite (>= a 0) (div a b) (- (div (- a) b)))))\n"
           "(define-fun c-mod ((a Int) (b Int)) Int (ite (= b 0) 99999999999999999999999 "
           "(ite (>= a 0) (mod a b) (- (mod (- a) b)))))\n"
           "(define-fun c-ratio ((a Real) (b Real)) Real (ite (= b 0.0) 99999999999999999999999.0 "
           "(/ a b)))\n"
           "(define-fun c-trunc ((a Real)) Int (ite (>= a 0.0) (to_int a) (- (to_int (- a)))))\n";
  }

  std::string sort(const Type *type) const override {
    return type == boolType() ? "Bool" : type->isReal() ? "Real" : "Int";
  }

  std::string isInRange(const std::string &value, const Type *type) const override {
    if (type == boolType() || type->isReal())
      return "true";
    if (!type->isSigned)
      return form("<", {"(- 1)", value, modulus(type)});
    return form("<=", {literal(lowestOf(type), type), value, literal(~lowestOf(type), type)});
  }

  std::string literal(Word word, const Type *type) const override {
    if (type == boolType())
      return word ? "true" : "false";
    if (type->isReal())
      return realLiteral(asReal(word));
    return type->isSigned && int64_t(word) < 0 ? form("-", {std::to_string(-word)})
                                               : std::to_string(word);
  }

  std::string resize(const std::string &value, const Type *from, const Type *to) const override {
    if (from->isReal() || to->isReal())
      return from->isReal() == to->isReal() ? value
                                            : form(to->isReal() ? "to_real" : "c-trunc", {value});
    return preservesValue(from, to) ? value : wrap(value, to);
  }

  std::string less(const std::string &left, const std::string &right, const Type *) const override {
    return form("<", {left, right});
  }

  std::string complement(const std::string &value, const Type *type) const override {
    return form("-", {type->isSigned ? "(- 1)" : form("-", {modulus(type), "1"}), value});
  }

  Formula binary(Op op, const std::string &left, const std::string &right,
                 const Type *type) const override {
    if (op == Op::Divide || op == Op::Remainder)
      return {form(type->isReal()     ? "c-ratio"
                   : op == Op::Divide ? "c-div"
                                      : "c-mod",
                   {left, right}),
              divisible(left, right, type)};
    const std::string exact = form(spelling(op), {left, right});
    if (!type->isReal() && !type->isSigned)
      return {wrap(exact, type)};
    return {exact, isInRange(exact, type)};
  }

private:
  std::string half(const Type *type) const { return std::to_string(-lowestOf(type)); }
  std::string modulus(const Type *type) const { return form("*", {"2", half(type)}); }

  std::string wrap(const std::string &value, const Type *type) const {
    if (!type->isSigned)
      return form("mod", {value, modulus(type)});
    return form("-", {form("mod", {form("+", {value, half(type)}), modulus(type)}), half(type)});
  }
};

} // namespace

const Theory &numberTheory() {
  static const NumberTheory theory;
  return theory;
}

} // namespace yf::smt
