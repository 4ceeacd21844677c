// C and C++ types, as far as a search needs to know them. Types are compared by address: the
// arithmetic ones come from the functions below, and an analysis owns one object for each other.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace yf {

struct Type;

struct Field {
  std::string name;
  const Type *type = nullptr;
  size_t bitOffset = 0;
  unsigned bitWidth = 0; ///< Nonzero for a bit-field.
};

struct Enumerator {
  std::string name; ///< Qualified as the actions must write it.
  int64_t value = 0;
};

struct Type {
  enum class Kind {
    Void,
    Bool,
    Integer,
    Enum,
    Real,
    CString, ///< A pointer to char, const or not.
    Pointer,
    String, ///< std::string.
    Struct, ///< Can be copied as bytes and written as its fields in braces.
    Object  ///< Anything else. Its values never leave the user's program.
  };
  Kind kind = Kind::Void;
  std::string spelling; ///< Valid in a cast in the actions; empty if the type has no name.
  size_t size = 0;
  bool isSigned = false;
  bool isScopedEnum = false;
  bool isMoveOnly = false;
  bool pointsToConst = false;
  const Type *pointee = nullptr;
  const Type *element = nullptr;   ///< What a smart pointer or an optional holds.
  std::vector<const Type *> bases; ///< The public ones, direct or not.
  std::vector<Field> fields;
  std::vector<Enumerator> enumerators;

  bool isIntegral() const {
    return kind == Kind::Bool || kind == Kind::Integer || kind == Kind::Enum;
  }
  bool isReal() const { return kind == Kind::Real; }
  bool isNumber() const { return isIntegral() || isReal(); }
  bool isPointer() const { return kind == Kind::Pointer || kind == Kind::CString; }
};

inline bool isScalar(const Type *type) { return type->isNumber() || type->isPointer(); }

const Type *voidType();
/// C's _Bool, and the type of a comparison or a condition.
const Type *boolType();
const Type *intType();
const Type *doubleType();
/// Of 1, 2, 4 or 8 bytes. Plain char is a signed byte, and long long is long.
const Type *integerType(size_t size, bool isSigned);
/// float, double or long double, by size.
const Type *realType(size_t size);

/// The integer promotions.
const Type *promote(const Type *type);
/// The usual arithmetic conversions.
const Type *commonType(const Type *left, const Type *right);
/// Whether a value of one type may be passed or assigned to the other without a cast or a warning.
bool isAssignable(const Type *from, const Type *to);
/// Whether the conversion leaves every number as it is.
bool preservesValue(const Type *from, const Type *to);

} // namespace yf
