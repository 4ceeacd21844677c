// What a paused parser can be told to do besides reading and writing memory, and the C code that
// does it: call a function or macro, and read or assign a C++ object.
#pragma once

#include "analysis/Sketch.h"

#include <map>

namespace yf {

/// Whether its values are copied as bytes. Those of a C++ class are not.
bool travelsAsBytes(const Type *type, bool isCxx);
/// How many bytes of a parameter go out with each pause; the rest is read on demand.
size_t eagerSize(const Type *type, bool isCxx);
bool isScalar(const Type *type);

/// A declaration of `name` that holds the value of a number or pointer in the type's own layout.
std::string declareScalar(const Type *type, const std::string &name, const std::string &value);
/// The value, converted for a variable that declareScalar made.
std::string toScalar(const Type *type, const std::string &value);
/// The operand that the tool sent, as an expression; empty if C cannot name the type. `typeName`
/// stands in for the type's spelling.
std::string operandCode(const Type *type, std::string typeName, unsigned index, bool isCxx);

/// Operations are numbered from 1.
class Operations {
public:
  /// Macros are what may fail to compile away from their own action, so they can be left out.
  Operations(const Sketch &sketch, bool withMacros);

  std::optional<unsigned> call(const Function &function) const;
  /// For a std::string. The operand is its address.
  std::optional<unsigned> readText(const Type *type) const;
  /// For a C++ class. The operands are the target's address and the value.
  std::optional<unsigned> assign(const Type *type) const;
  /// Copies a parameter's stand-in back to the bit-field or register that it stands for.
  unsigned writeBack(unsigned parameter) const { return count + 1 + parameter; }

  /// Defines yf_dispatch or YF_DISPATCHER, and YF_SITE_CASES.
  std::string header() const;
  /// One line of code for the start of the epilogue.
  std::string epilogue() const;

private:
  unsigned add(std::string &cases, const std::string &code);
  void addClass(const Type *type);

  bool isCxx;
  bool isInsideClass; ///< The actions see names that the epilogue does not.
  unsigned count = 0;
  std::string sharedCases, siteCases;
  std::map<unsigned, unsigned> calls;
  std::map<const Type *, unsigned> readers, assigners;
};

} // namespace yf
