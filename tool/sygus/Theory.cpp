#include "sygus/Theory.h"

#include <llvm/Support/FormatVariadic.h>

namespace yf::sygus {
namespace {

Word lowestOf(const Type *type) { return ~Word(0) << (widthOf(type) - 1); }

std::string truthLiteral(Word word) { return word ? "true" : "false"; }

/// What a division needs: a divisor, and a quotient that fits.
std::string divisible(const Theory &theory, const std::string &left, const std::string &right,
                      const Type *type) {
  std::string nonzero = form("distinct", {right, theory.literal(0, type)});
  if (!type->isSigned)
    return nonzero;
  return conjunction(
      {nonzero, form("or", {form("distinct", {left, theory.literal(lowestOf(type), type)}),
                            form("distinct", {right, theory.literal(~Word(0), type)})})});
}

class IntegerTheory : public Theory {
public:
  bool expresses(Op op) const override { return op < Op::ShiftLeft || op > Op::BitXor; }
  bool flagsUndefined() const override { return false; }

  // A zero divisor gives a number that no C type holds, and so no example expects.
  std::string preamble() const override {
    std::string text;
    for (const std::string name : {"div", "mod"})
      text +=
          llvm::formatv("(define-fun c-{0} ((a Int) (b Int)) Int (ite (= b 0) "
                        "99999999999999999999999 (ite (>= a 0) ({0} a b) (- ({0} (- a) b)))))\n",
                        name)
              .str();
    return text;
  }

  std::string sort(const Type *type) const override { return type == boolType() ? "Bool" : "Int"; }

  std::string literal(Word word, const Type *type) const override {
    if (type == boolType())
      return truthLiteral(word);
    if (type->isSigned && int64_t(word) < 0)
      return form("-", {std::to_string(-word)});
    return std::to_string(word);
  }

  std::string resize(const std::string &value, const Type *from, const Type *to) const override {
    const bool fits = from->isSigned == to->isSigned ? from->size <= to->size
                                                     : to->isSigned && from->size < to->size;
    return fits ? value : wrap(value, to);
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
      return {form(op == Op::Divide ? "c-div" : "c-mod", {left, right}),
              divisible(*this, left, right, type)};
    const std::string exact = form(spelling(op), {left, right});
    if (!type->isSigned)
      return {wrap(exact, type)};
    return {exact,
            form("<=", {literal(lowestOf(type), type), exact, literal(~lowestOf(type), type)})};
  }

private:
  static std::string half(const Type *type) { return std::to_string(-lowestOf(type)); }
  static std::string modulus(const Type *type) { return form("*", {"2", half(type)}); }

  static std::string wrap(const std::string &value, const Type *type) {
    if (!type->isSigned)
      return form("mod", {value, modulus(type)});
    return form("-", {form("mod", {form("+", {value, half(type)}), modulus(type)}), half(type)});
  }
};

class BitVectorTheory : public Theory {
public:
  bool expresses(Op) const override { return true; }
  bool flagsUndefined() const override { return true; }
  std::string preamble() const override { return {}; }

  std::string sort(const Type *type) const override {
    return type == boolType() ? "Bool" : form("_ BitVec", {std::to_string(widthOf(type))});
  }

  std::string literal(Word word, const Type *type) const override {
    if (type == boolType())
      return truthLiteral(word);
    const Word bits = word & (~Word(0) >> (64 - widthOf(type)));
    return form("_", {"bv" + std::to_string(bits), std::to_string(widthOf(type))});
  }

  std::string resize(const std::string &value, const Type *from, const Type *to) const override {
    if (to->size == from->size)
      return value;
    if (to->size > from->size)
      return extend(value, widthOf(to) - widthOf(from), from->isSigned);
    return form(form("_ extract", {std::to_string(widthOf(to) - 1), "0"}), {value});
  }

  std::string less(const std::string &left, const std::string &right,
                   const Type *type) const override {
    return form(type->isSigned ? "bvslt" : "bvult", {left, right});
  }

  std::string complement(const std::string &value, const Type *) const override {
    return form("bvnot", {value});
  }

  Formula binary(Op op, const std::string &left, const std::string &right,
                 const Type *type) const override {
    const char *name = nameOf(op, type->isSigned);
    Formula result{form(name, {left, right})};
    if (op == Op::Divide || op == Op::Remainder) {
      result.defined = divisible(*this, left, right, type);
    } else if (type->isSigned && op == Op::ShiftLeft) {
      result.defined = conjunction({form("bvsge", {result.value, literal(0, type)}),
                                    form("=", {form("bvlshr", {result.value, right}), left})});
    } else if (type->isSigned && op <= Op::Multiply) {
      const unsigned extra = op == Op::Multiply ? widthOf(type) : 1;
      result.defined =
          form("=", {extend(result.value, extra, true),
                     form(name, {extend(left, extra, true), extend(right, extra, true)})});
    }
    return result;
  }

private:
  static std::string extend(const std::string &value, unsigned bits, bool isSigned) {
    return form(form(isSigned ? "_ sign_extend" : "_ zero_extend", {std::to_string(bits)}),
                {value});
  }

  static const char *nameOf(Op op, bool isSigned) {
    switch (op) {
    case Op::Add:
      return "bvadd";
    case Op::Subtract:
      return "bvsub";
    case Op::Multiply:
      return "bvmul";
    case Op::Divide:
      return isSigned ? "bvsdiv" : "bvudiv";
    case Op::Remainder:
      return isSigned ? "bvsrem" : "bvurem";
    case Op::ShiftLeft:
      return "bvshl";
    case Op::ShiftRight:
      return isSigned ? "bvashr" : "bvlshr";
    case Op::BitAnd:
      return "bvand";
    case Op::BitOr:
      return "bvor";
    default:
      return "bvxor";
    }
  }
};

} // namespace

std::string form(std::string_view head, const std::vector<std::string> &arguments) {
  if (arguments.empty())
    return std::string(head);
  std::string text = "(" + std::string(head);
  for (const std::string &argument : arguments)
    text.append(" ").append(argument);
  return text + ")";
}

std::string conjunction(const std::vector<std::string> &conditions) {
  std::vector<std::string> open;
  for (const std::string &condition : conditions)
    if (condition != "true")
      open.push_back(condition);
  if (open.size() > 1)
    return form("and", open);
  return open.empty() ? "true" : open[0];
}

const Theory &integerTheory() {
  static const IntegerTheory theory;
  return theory;
}

const Theory &bitVectorTheory() {
  static const BitVectorTheory theory;
  return theory;
}

unsigned widthOf(const Type *type) { return type == boolType() ? 1 : unsigned(type->size) * 8; }

} // namespace yf::sygus
