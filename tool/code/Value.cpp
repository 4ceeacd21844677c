#include "code/Value.h"

#include "code/Arithmetic.h"

#include <algorithm>
#include <cmath>

namespace yf {
namespace {

template <class Number> Number load(std::string_view memory) {
  Number number{};
  std::memcpy(&number, memory.data(), std::min(sizeof number, memory.size()));
  return number;
}

template <class Number> std::string store(Number number, size_t size) {
  std::string memory(size, '\0');
  std::memcpy(memory.data(), &number, std::min(sizeof number, size));
  return memory;
}

} // namespace

long double numberOf(Word word, const Type *type) {
  if (type->isReal())
    return asReal(word);
  return type->isSigned ? static_cast<long double>(int64_t(word)) : static_cast<long double>(word);
}

std::optional<Word> convert(Word word, const Type *from, const Type *to) {
  if (from == to)
    return word;
  if (to->kind == Type::Kind::Bool)
    return from->isReal() ? asReal(word) != 0 : word != 0;
  if (to->isReal()) {
    long double number = numberOf(word, from);
    return fromReal(to->size == sizeof(float) ? double(float(number)) : double(number));
  }
  if (!from->isReal())
    return wrap(word, *to);
  double whole = std::trunc(asReal(word));
  double limit = std::ldexp(1.0, int(8 * to->size) - (to->isSigned ? 1 : 0));
  if (!(whole < limit && whole >= (to->isSigned ? -limit : 0)))
    return std::nullopt;
  return to->isSigned ? Word(int64_t(whole)) : Word(whole);
}

Value decode(std::string_view memory, const Type *type) {
  memory = memory.substr(0, type->size);
  if (type->isReal()) {
    if (type->size == sizeof(float))
      return {fromReal(load<float>(memory))};
    return {type == doubleType() ? load<Word>(memory)
                                 : fromReal(double(load<long double>(memory)))};
  }
  if (type->isIntegral())
    return {wrap(load<Word>(memory), *type)};
  if (type->isPointer())
    return {load<Word>(memory)};
  return {0, std::string(memory)};
}

std::string encode(const Value &value, const Type *type) {
  if (type->isReal() && type != doubleType()) {
    double real = asReal(value.word);
    return type->size == sizeof(float) ? store(float(real), type->size)
                                       : store(static_cast<long double>(real), type->size);
  }
  if (type->isNumber() || type->isPointer())
    return store(value.word, type->size);
  std::string memory = value.bytes;
  memory.resize(type->size);
  return memory;
}

Value readField(std::string_view structBytes, const Field &field) {
  if (field.bitWidth == 0)
    return decode(structBytes.substr(std::min(field.bitOffset / 8, structBytes.size())),
                  field.type);
  Word word = 0;
  for (unsigned bit = 0; bit < field.bitWidth; ++bit) {
    size_t at = field.bitOffset + bit;
    if (at / 8 < structBytes.size())
      word |= Word((static_cast<unsigned char>(structBytes[at / 8]) >> (at % 8)) & 1) << bit;
  }
  unsigned spare = 64 - field.bitWidth;
  return {field.type->isSigned ? Word(int64_t(word << spare) >> spare) : word};
}

void writeField(std::string &structBytes, const Field &field, const Value &value) {
  if (field.bitWidth == 0) {
    structBytes.replace(field.bitOffset / 8, field.type->size, encode(value, field.type));
    return;
  }
  for (unsigned bit = 0; bit < field.bitWidth; ++bit) {
    size_t at = field.bitOffset + bit;
    char &byte = structBytes.at(at / 8);
    byte = char((byte & ~(1 << (at % 8))) | int(((value.word >> bit) & 1) << (at % 8)));
  }
}

} // namespace yf
