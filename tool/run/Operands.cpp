#include "run/Operands.h"

#include <algorithm>

namespace yf::run {
namespace {

constexpr size_t maxEagerSize = 1024;

/// A built-in type with the same layout.
std::string layoutName(const Type *type) {
  if (type->isPointer())
    return "const volatile void *";
  if (type->isReal())
    return type->size == 4 ? "float" : type->size == 8 ? "double" : "long double";
  const char *width = type->size == 1   ? "char"
                      : type->size == 2 ? "short"
                      : type->size == 4 ? "int"
                                        : "long long";
  return (type->isSigned ? "signed " : "unsigned ") + std::string(width);
}

} // namespace

bool travelsAsBytes(const Type *type, bool isCxx) {
  return !isCxx || isScalar(type) || type->kind == Type::Kind::Struct;
}

size_t eagerSize(const Type *type, bool isCxx) {
  return travelsAsBytes(type, isCxx) && type->size <= maxEagerSize ? type->size : 0;
}

std::string toScalar(const Type *type, const std::string &value) {
  return "(" + layoutName(type) + (type->kind == Type::Kind::Bool ? ")!!(" : ")(") + value + ")";
}

std::string declareScalar(const Type *type, const std::string &name, const std::string &value) {
  return layoutName(type) + " " + name + " = " + toScalar(type, value) + ";";
}

std::string operandCode(const Type *type, std::string typeName, unsigned index, bool isCxx) {
  const std::string operand = "YF_OPERAND(" + std::to_string(index) + ")";
  if (type->kind == Type::Kind::Bool)
    typeName = isCxx ? "bool" : "_Bool";
  if (typeName.empty()) {
    if (isCxx)
      return travelsAsBytes(type, isCxx) ? "yf_unnamed(" + operand + ")" : "";
    if (!isScalar(type))
      return {};
    typeName = type->isPointer() ? "void *" : layoutName(type);
  }
  if (travelsAsBytes(type, isCxx))
    return "(*(__typeof__(" + typeName + ") *)" + operand + ")";
  if (type->kind == Type::Kind::String)
    return "(yf_text<" + typeName + " >(" + operand + ", YF_OPERAND_SIZE(" + std::to_string(index) +
           ")))";
  return "(yf_object<" + typeName + " >(" + operand + "))";
}

} // namespace yf::run
