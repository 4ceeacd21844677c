// Values of C types. A value does not know its type.
#pragma once

#include "code/Type.h"

#include <cstring>
#include <optional>

namespace yf {

/// An integer extended by its sign, an address, or the bits of a double (for every real type).
using Word = uint64_t;

inline double asReal(Word word) {
  double real = 0;
  std::memcpy(&real, &word, sizeof real);
  return real;
}

inline Word fromReal(double real) {
  Word word = 0;
  std::memcpy(&word, &real, sizeof word);
  return word;
}

struct Value {
  /// A number or a pointer. For an Object, or a Struct that came from the program, its address.
  Word word = 0;
  /// The bytes of a Struct, or the characters of a String or of a literal CString.
  std::string bytes;
  /// A CString that so far exists only in `bytes`. A null CString has neither this nor a word.
  bool isLiteral = false;

  bool operator==(const Value &other) const {
    return word == other.word && bytes == other.bytes && isLiteral == other.isLiteral;
  }
};

/// The number that the word stands for.
long double numberOf(Word word, const Type *type);
/// C's conversion between arithmetic types; none where it is undefined.
std::optional<Word> convert(Word word, const Type *from, const Type *to);

/// A number, pointer or struct from the bytes that hold it in memory, and back.
Value decode(std::string_view memory, const Type *type);
std::string encode(const Value &value, const Type *type);
Value readField(std::string_view structBytes, const Field &field);
void writeField(std::string &structBytes, const Field &field, const Value &value);

} // namespace yf
