// How values pass between the tool and a paused parser, and the C code for the parser's side.
#pragma once

#include "analysis/Sketch.h"

namespace yf::run {

/// Whether its values are copied as bytes. Those of a C++ class are not.
bool travelsAsBytes(const Type *type, bool isCxx);
/// How many bytes of a parameter go out with each pause; the rest is read on demand.
size_t eagerSize(const Type *type, bool isCxx);

/// A declaration of `name` that holds the value of a number or pointer in the type's own layout.
std::string declareScalar(const Type *type, const std::string &name, const std::string &value);
/// The value, converted for a variable that declareScalar made.
std::string toScalar(const Type *type, const std::string &value);
/// The operand that the tool sent, as an expression; empty if C cannot name the type. `typeName`
/// stands in for the type's spelling.
std::string operandCode(const Type *type, std::string typeName, unsigned index, bool isCxx);

/// The operation that copies a parameter's stand-in back to the bit-field or register that it
/// stands for.
inline unsigned writeBackOperation(unsigned parameter) { return 1 + parameter; }

} // namespace yf::run
