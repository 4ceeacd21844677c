// What the project declares and its actions can name: functions, members, variables and constants.
#pragma once

#include "code/Value.h"

#include <optional>
#include <set>

namespace yf::analysis {

struct Formal {
  const Type *type = nullptr;
  std::string name;
  bool isChanged = false; ///< A reference that is not const, or to what cannot be copied.
};

struct DeclaredFunction {
  /// An Indirect one stands for whatever a pointer of the type `address` leads to.
  enum class Kind { Free, Method, Constructor, Subscript, Indirect };
  Kind kind = Kind::Free;
  std::string name; ///< Qualified, unless a Method. "T{}" constructs a T from a braced list.
  const Type *owner = nullptr;
  const Type *result = nullptr;
  const Type *address = nullptr; ///< A pointer to it; for a Constructor, to its class.
  std::vector<Formal> formals;
  size_t required = 0; ///< The formals after these have defaults.
  bool isVariadic = false;
  bool returnsPlace = false;
  bool isSystem = false;
  std::string file;
};

struct DeclaredField {
  const Type *owner = nullptr;
  std::string name;
  const Type *type = nullptr;
  bool isAssignable = false;
};

struct DeclaredValue {
  std::string name;
  const Type *type = nullptr;
  bool isConstant = false;
  bool isAssignable = false;
  std::string family;         ///< Its enum, or else its file.
  std::optional<Word> number; ///< Of an enumerator, or of a macro that is one numeral.
  bool isGrammarsOwn = false; ///< A variable that the grammar's own code defines.
};

struct Declarations {
  std::vector<DeclaredFunction> functions;
  std::vector<DeclaredField> fields;
  std::vector<DeclaredValue> values;
  std::vector<DeclaredValue> parserParameters;
  std::set<std::string> lateFunctions;  ///< Defined after the rules, and not declared before them.
  std::set<std::string> openNamespaces; ///< The actions need not write these.
  std::set<std::string> usedNames;      ///< Nor the qualifiers of these.
  std::set<std::string> headers;        ///< The project's own, by the user's paths.
};

class Pass;
Declarations readDeclarations(Pass &pass);

} // namespace yf::analysis
