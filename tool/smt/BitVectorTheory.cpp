#include "smt/Theory.h"

#include <array>

namespace yf::smt {
namespace {

std::string extend(const std::string &value, unsigned bits, bool isSigned) {
  return form(form(isSigned ? "_ sign_extend" : "_ zero_extend", {std::to_string(bits)}), {value});
}

/// From Add to BitXor.
const char *nameOf(Op op, bool isSigned) {
  static constexpr std::array ofSigned = {"bvadd", "bvsub",  "bvmul", "bvsdiv", "bvsrem",
                                          "bvshl", "bvashr", "bvand", "bvor",   "bvxor"};
  static constexpr std::array ofUnsigned = {"bvadd", "bvsub",  "bvmul", "bvudiv", "bvurem",
                                            "bvshl", "bvlshr", "bvand", "bvor",   "bvxor"};
  return (isSigned ? ofSigned : ofUnsigned).at(size_t(op) - size_t(Op::Add));
}

class BitVectorTheory : public Theory {
public:
  explicit BitVectorTheory(std::optional<unsigned> widest) : widest(widest) {}

  bool isExact() const override { return !widest; }
  std::string logic() const override { return "QF_BV"; }
  bool expresses(Op) const override { return true; }
  bool expresses(const Type *type) const override {
    return type->isIntegral() && type->size <= sizeof(Word);
  }

  unsigned widthOf(const Type *type) const override {
    return std::min(Theory::widthOf(type), widest.value_or(64));
  }

  std::string sort(const Type *type) const override {
    if (!expresses(type))
      throw Inexpressible{"values of type " + type->spelling};
    return type == boolType() ? "Bool" : form("_ BitVec", {std::to_string(widthOf(type))});
  }

  std::string literal(Word word, const Type *type) const override {
    if (type == boolType())
      return word ? "true" : "false";
    const Word bits = word & (~Word(0) >> (64 - widthOf(type)));
    return form("_", {"bv" + std::to_string(bits), std::to_string(widthOf(type))});
  }

  std::string resize(const std::string &value, const Type *from, const Type *to) const override {
    if (widthOf(to) == widthOf(from))
      return value;
    if (widthOf(to) > widthOf(from))
      return extend(value, widthOf(to) - widthOf(from), from->isSigned);
    return extract(value, widthOf(to) - 1, 0);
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
    const bool mayOverflow = type->isSigned && isExact();
    Formula result{form(name, {left, right})};
    if (op == Op::Divide || op == Op::Remainder) {
      result.defined = divisible(left, right, type);
    } else if (mayOverflow && op == Op::ShiftLeft) {
      result.defined = conjunction({form("bvsge", {result.value, literal(0, type)}),
                                    form("=", {form("bvlshr", {result.value, right}), left})});
    } else if (mayOverflow && (isAdditive(op) || op == Op::Multiply)) {
      const unsigned extra = op == Op::Multiply ? widthOf(type) : 1;
      result.defined =
          form("=", {extend(result.value, extra, true),
                     form(name, {extend(left, extra, true), extend(right, extra, true)})});
    }
    return result;
  }

private:
  std::optional<unsigned> widest;
};

} // namespace

const Theory &bitVectorTheory() {
  static const BitVectorTheory theory(std::nullopt);
  return theory;
}

std::unique_ptr<Theory> narrowBitVectorTheory(unsigned widest) {
  return std::make_unique<BitVectorTheory>(widest);
}

} // namespace yf::smt
