#include "smt/Theory.h"

namespace yf::smt {
namespace {

std::string extend(const std::string &value, unsigned bits, bool isSigned) {
  return form(form(isSigned ? "_ sign_extend" : "_ zero_extend", {std::to_string(bits)}), {value});
}

const char *nameOf(Op op, bool isSigned) {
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

} // namespace

bool BitVectorTheory::expresses(const Type *type) const {
  return type->isIntegral() && type->size <= sizeof(Word);
}

unsigned BitVectorTheory::widthOf(const Type *type) const {
  return std::min(Theory::widthOf(type), widest.value_or(64));
}

std::string BitVectorTheory::sort(const Type *type) const {
  if (!expresses(type))
    throw Inexpressible{"values of type " + type->spelling};
  return type == boolType() ? "Bool" : form("_ BitVec", {std::to_string(widthOf(type))});
}

std::string BitVectorTheory::literal(Word word, const Type *type) const {
  if (type == boolType())
    return word ? "true" : "false";
  const Word bits = word & (~Word(0) >> (64 - widthOf(type)));
  return form("_", {"bv" + std::to_string(bits), std::to_string(widthOf(type))});
}

std::string BitVectorTheory::resize(const std::string &value, const Type *from,
                                    const Type *to) const {
  if (widthOf(to) == widthOf(from))
    return value;
  if (widthOf(to) > widthOf(from))
    return extend(value, widthOf(to) - widthOf(from), from->isSigned);
  return form(form("_ extract", {std::to_string(widthOf(to) - 1), "0"}), {value});
}

std::string BitVectorTheory::less(const std::string &left, const std::string &right,
                                  const Type *type) const {
  return form(type->isSigned ? "bvslt" : "bvult", {left, right});
}

std::string BitVectorTheory::complement(const std::string &value, const Type *) const {
  return form("bvnot", {value});
}

Formula BitVectorTheory::binary(Op op, const std::string &left, const std::string &right,
                                const Type *type) const {
  const char *name = nameOf(op, type->isSigned);
  const bool mayOverflow = type->isSigned && isExact();
  Formula result{form(name, {left, right})};
  if (op == Op::Divide || op == Op::Remainder) {
    result.defined = divisible(left, right, type);
  } else if (mayOverflow && op == Op::ShiftLeft) {
    result.defined = conjunction({form("bvsge", {result.value, literal(0, type)}),
                                  form("=", {form("bvlshr", {result.value, right}), left})});
  } else if (mayOverflow && (op == Op::Add || op == Op::Subtract || op == Op::Multiply)) {
    const unsigned extra = op == Op::Multiply ? widthOf(type) : 1;
    result.defined =
        form("=", {extend(result.value, extra, true),
                   form(name, {extend(left, extra, true), extend(right, extra, true)})});
  }
  return result;
}

} // namespace yf::smt
