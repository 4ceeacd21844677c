// What the types and templates of the C++ library are.
#pragma once

#include "code/Template.h"
#include "support/Text.h"

namespace yf::components {

inline bool isOptional(const Type *type) { return startsWith(type->spelling, "std::optional<"); }
inline bool isUniquePointer(const Type *type) {
  return type->element && startsWith(type->spelling, "std::unique_ptr<");
}
inline bool isSharedPointer(const Type *type) {
  return type->element && startsWith(type->spelling, "std::shared_ptr<");
}

/// As "std::vector<int>()" and "{}", or "std::vector<int>{□}" and "{□}".
inline bool makesContainer(const Template &form) {
  return form.kind == Template::Kind::Call && form.isSystem && !form.hasEffects &&
         form.type->kind == Type::Kind::Object && !form.type->element &&
         (form.blanks.empty() || form.pieces.back() == "}");
}

/// A braced list with no type before it.
inline bool isBareList(const Template &form) {
  return form.kind == Template::Kind::Call && startsWith(form.pieces[0], "{");
}

} // namespace yf::components
