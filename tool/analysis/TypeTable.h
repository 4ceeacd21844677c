// Turns the compiler's types into ours, one object for each.
#pragma once

#include "analysis/Scope.h"
#include "code/Type.h"

#include <deque>
#include <unordered_map>

namespace yf::analysis {

class TypeTable {
public:
  TypeTable(std::deque<Type> &storage, const Scope &scope, bool isCxx);

  /// The type of a value: without qualifiers or reference, and a pointer for an array. Null for a
  /// type that depends on a placeholder or on an error.
  const Type *ofValue(CXType type);
  const Type *ofCursor(CXCursor cursor) { return ofValue(clang_getCursorType(cursor)); }
  const Type *literal() { return pointerTo(integerType(1, true), "const char", true, true); }
  const Type *voidPointer() { return pointerTo(voidType(), "void", false, false); }
  const Type *pointerTo(CXType pointee);
  /// Stands in where the compiler could give no type.
  const Type *unknown();
  /// How the actions write an enumerator or a function.
  std::string spell(CXCursor declaration) const;
  /// For a class of the library, with the project's own names for it and its arguments.
  std::string usualNameOf(const Type *type) const;

  /// The templates of the standard library that are in play.
  std::vector<std::pair<const Type *, CXType>> libraryClasses;

private:
  const Type *ofObject(CXType type);
  const Type *ofCanonical(CXType type);
  const Type *pointerTo(const Type *pointee, const std::string &name, bool isConst, bool isText);
  /// The entry for a key, and whether it is new.
  std::pair<Type *, bool> entry(const std::string &key, Type::Kind kind, CXType type);
  const Type *ofEnum(CXCursor declaration);
  const Type *ofRecord(CXCursor declaration);
  void addRelatives(Type &type, CXType record);
  bool addFields(Type &type, CXType record, size_t bitOffset);
  bool isMoveOnly(const Type &type, CXType record, const Cursors &members);
  bool isBuiltFromFields(const Type &type, const Cursors &members);

  std::deque<Type> &storage;
  const bool isCxx;
  std::unordered_map<const void *, const Type *> byIdentity;
  std::unordered_map<std::string, Type *> byKey;
  std::unordered_map<std::string, std::string> typedefNames; ///< By the compiler's spelling.
  std::map<std::string, std::string> libraryAliases;
};

} // namespace yf::analysis
