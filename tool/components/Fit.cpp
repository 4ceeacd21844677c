#include "components/Fit.h"

#include "components/Formats.h"
#include "components/Library.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

constexpr std::string_view namesOfTruths[] = {"true", "false", "TRUE", "FALSE"};

bool derivesFrom(const Type *derived, const Type *base) {
  return derived && llvm::is_contained(derived->bases, base);
}

Fit fitOfNumber(const Type *from, const Type *to, bool isCxx) {
  if (from->isScopedEnum || (to->kind == Type::Kind::Enum && isCxx))
    return Fit::None;
  if (to->kind == Type::Kind::Enum)
    return from->kind == Type::Kind::Integer ? Fit::Loose : Fit::None;
  if (from->kind == Type::Kind::Enum)
    return to->kind == Type::Kind::Integer ? Fit::Widened : Fit::Loose;
  return preservesValue(from, to) ? Fit::Widened : Fit::Narrowed;
}

Fit fitOfPointer(const Type *from, const Type *to, bool isCxx) {
  if (from->pointsToConst && !to->pointsToConst)
    return Fit::None;
  if (from->pointee == to->pointee || derivesFrom(from->pointee, to->pointee))
    return Fit::Widened;
  // The containers of C hold their objects as "void *".
  if (to->pointee == voidType())
    return from->pointee && !from->pointee->fields.empty() ? Fit::Widened : Fit::Loose;
  return from->pointee == voidType() && !isCxx ? Fit::Loose : Fit::None;
}

Fit fitOfSmartPointer(const Type *from, const Type *to) {
  const bool sharesOrOwns =
      isUniquePointer(from) || (isSharedPointer(from) && !isUniquePointer(to));
  return sharesOrOwns && (to->pointsToConst || !from->pointsToConst) &&
                 (from->element == to->element || derivesFrom(from->element, to->element))
             ? Fit::Widened
             : Fit::None;
}

Fit conversion(const Type *from, const Type *to, bool isCxx) {
  if (from->isNumber() && to->isNumber())
    return fitOfNumber(from, to, isCxx);
  if (from->isPointer() && to->isPointer())
    return fitOfPointer(from, to, isCxx);
  if (from->element && to->element && !isOptional(to))
    return fitOfSmartPointer(from, to);
  const bool isText = to->kind == Type::Kind::String && from->kind == Type::Kind::CString;
  return isText || derivesFrom(from, to) ? Fit::Widened : Fit::None;
}

/// Whether a plain value may stand for the optional that the blank asks for.
bool wrapsInOptional(const Blank &blank) {
  return blank.type->element && isOptional(blank.type) &&
         (blank.role == Role::Argument || blank.role == Role::Source);
}

Fit fitOfLiteral(const Template &form, const Blank &blank, bool isCxx) {
  const Type *type = blank.type;
  if (!type || blank.role == Role::Condition || blank.role == Role::Receiver)
    return Fit::None;
  if (form.kind != Kind::Null && wrapsInOptional(blank))
    return fitOfLiteral(form, {type->element}, isCxx) == Fit::Exact ? Fit::Widened : Fit::None;
  if (form.kind == Kind::Null)
    return form.type == type ? Fit::Exact : Fit::None;
  if (form.kind == Kind::Text || form.kind == Kind::OpenText)
    return type->kind == Type::Kind::CString || type->kind == Type::Kind::String ? Fit::Exact
                                                                                 : Fit::None;
  const Fit fit = fitOf(form.type, blank, isCxx);
  // In C, these are macros of type int.
  if (type == boolType() && llvm::is_contained(namesOfTruths, form.name))
    return Fit::Exact;
  if (form.type == boolType() && type != boolType() && fit != Fit::None)
    return type->isReal() || type->size == 1 ? Fit::None : Fit::Loose;
  if (type == boolType() && form.type != type)
    return form.name == "0" || form.name == "1" ? Fit::Loose : Fit::None;
  // A small literal is the same number in every integer type, but a char is meant for characters.
  const bool isUntyped = form.type == intType() && type->kind == Type::Kind::Integer &&
                         (form.kind != Kind::Number || type != integerType(1, true));
  return isUntyped && fit != Fit::None ? Fit::Exact : fit;
}

} // namespace

const Type *recordOf(const Type *type) {
  return type->pointee ? type->pointee : type->element ? type->element : type;
}

Fit fitOf(const Type *type, const Blank &blank, bool isCxx) {
  if (type == blank.type || blank.role == Role::Statement)
    return Fit::Exact;
  if (type == voidType())
    return Fit::None;
  if (!blank.type)
    return blank.role == Role::Target || isScalar(type) || type->kind == Type::Kind::String
               ? Fit::Exact
               : Fit::None;
  if (type == blank.type->element && wrapsInOptional(blank))
    return Fit::Widened;
  switch (blank.role) {
  case Role::Condition:
    return (isScalar(type) && !type->isScopedEnum) || type->element ? Fit::Widened : Fit::None;
  case Role::Receiver:
    return recordOf(type) == blank.type              ? Fit::Exact
           : derivesFrom(recordOf(type), blank.type) ? Fit::Widened
                                                     : Fit::None;
  case Role::Target:
    return derivesFrom(type, blank.type) ? Fit::Widened : Fit::None;
  case Role::Variadic:
    if (type->isNumber() && blank.type->isNumber() && classOf(type) != classOf(blank.type))
      return Fit::None;
    [[fallthrough]];
  default:
    return conversion(type, blank.type, isCxx);
  }
}

Fit fitOf(const Template &form, const Blank &blank, bool isCxx) {
  const bool isText = form.kind == Kind::Text || form.kind == Kind::OpenText;
  if (blank.role == Role::Statement)
    return form.hasEffects && (form.kind != Kind::Assignment || form.type == voidType())
               ? Fit::Exact
               : Fit::None;
  if (blank.role == Role::Format)
    return isText && signatureOf(form.bytes) == blank.name ? Fit::Exact : Fit::None;
  if (blank.role == Role::NewText)
    return isText ? Fit::Exact : Fit::None;
  if ((blank.role == Role::Target && !form.isPlace) || form.kind == Kind::Block)
    return Fit::None;
  if (isBareList(form))
    return blank.role == Role::Argument && form.type == blank.type ? Fit::Exact : Fit::None;
  if (form.isLiteral())
    return fitOfLiteral(form, blank, isCxx);
  // With nothing to say which type is meant, these could be anything.
  const bool isUntyped = !blank.type || blank.role == Role::Condition;
  if (form.kind == Kind::Computed)
    return form.type == blank.type ? Fit::Exact : Fit::None;
  if ((isUntyped || blank.role == Role::Receiver) &&
      (form.kind == Kind::Address || form.kind == Kind::Join || form.op == Op::Choose ||
       (form.kind == Kind::Cast && isUntyped)))
    return Fit::None;
  // An object of a derived class is made in order to stand for its base.
  const Fit fit = fitOf(form.type, blank, isCxx);
  return fit == Fit::Widened && blank.readsValue() && startsWith(form.name, "new ") ? Fit::Exact
                                                                                    : fit;
}

} // namespace yf::components
