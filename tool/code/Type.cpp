#include "code/Type.h"

#include <array>

namespace yf {
namespace {

Type arithmetic(Type::Kind kind, const char *spelling, size_t size, bool isSigned) {
  Type type;
  type.kind = kind;
  type.spelling = spelling;
  type.size = size;
  type.isSigned = isSigned;
  return type;
}

bool isVoidPointer(const Type *type) {
  return type->kind == Type::Kind::Pointer && type->pointee == voidType();
}

} // namespace

const Type *voidType() {
  static const Type type = arithmetic(Type::Kind::Void, "void", 0, false);
  return &type;
}

const Type *boolType() {
  static const Type type = arithmetic(Type::Kind::Bool, "_Bool", 1, false);
  return &type;
}

const Type *integerType(size_t size, bool isSigned) {
  constexpr Type::Kind kind = Type::Kind::Integer;
  static const std::array<Type, 8> types = {
      arithmetic(kind, "unsigned char", 1, false),  arithmetic(kind, "char", 1, true),
      arithmetic(kind, "unsigned short", 2, false), arithmetic(kind, "short", 2, true),
      arithmetic(kind, "unsigned", 4, false),       arithmetic(kind, "int", 4, true),
      arithmetic(kind, "unsigned long", 8, false),  arithmetic(kind, "long", 8, true)};
  size_t rank = size >= 8 ? 3 : size / 2;
  return &types[2 * rank + (isSigned ? 1 : 0)];
}

const Type *realType(size_t size) {
  constexpr Type::Kind kind = Type::Kind::Real;
  static const std::array<Type, 3> types = {
      arithmetic(kind, "float", sizeof(float), true),
      arithmetic(kind, "double", sizeof(double), true),
      arithmetic(kind, "long double", sizeof(long double), true)};
  return &types[size <= sizeof(float) ? 0 : size == sizeof(double) ? 1 : 2];
}

const Type *intType() { return integerType(4, true); }
const Type *doubleType() { return realType(sizeof(double)); }

const Type *promote(const Type *type) {
  if (!type->isIntegral())
    return type;
  if (type->size < 4)
    return intType();
  return integerType(type->size, type->isSigned);
}

const Type *commonType(const Type *left, const Type *right) {
  left = promote(left);
  right = promote(right);
  if (left->isReal() != right->isReal())
    return left->isReal() ? left : right;
  if (left->size != right->size)
    return left->size > right->size ? left : right;
  return left->isSigned ? right : left;
}

bool isAssignable(const Type *from, const Type *to) {
  if (from == to)
    return true;
  if (from->isNumber() && to->isNumber())
    return !from->isScopedEnum && to->kind != Type::Kind::Enum;
  if (to->kind == Type::Kind::String)
    return from->kind == Type::Kind::CString || from->kind == Type::Kind::String;
  if (!from->isPointer() || !to->isPointer() || (from->pointsToConst && !to->pointsToConst))
    return false;
  if (from->kind == Type::Kind::CString && to->kind == Type::Kind::CString)
    return true;
  return isVoidPointer(to) || (from->pointee && from->pointee == to->pointee);
}

bool preservesValue(const Type *from, const Type *to) {
  if (from == to || from == boolType())
    return true;
  if (!from->isNumber() || !to->isNumber() || to == boolType())
    return false;
  if (to->isReal())
    return from->isReal() ? from->size <= to->size : from->size < to->size;
  if (from->isReal())
    return false;
  return from->isSigned == to->isSigned ? from->size <= to->size
                                        : to->isSigned && from->size < to->size;
}

} // namespace yf
